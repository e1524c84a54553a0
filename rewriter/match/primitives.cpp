#include "rewriter/match/primitives.hpp"

#include <algorithm>
#include <unordered_map>

#include "rewriter/match/unit.hpp"

namespace kiln {
namespace {

enum class Form : std::uint8_t { Direct, Swapped, Equal, Unequal, Not, And, Or, Implies, If };

struct Primitive {
  std::size_t arity;
  Form form;
  Routine routine = Routine::same;
};

const Primitive* findPrimitive(const Symbol& symbol) {
  static const std::unordered_map<std::string_view, Primitive> table = {
      {"INT.add", {2, Form::Direct, Routine::add}},
      {"INT.sub", {2, Form::Direct, Routine::subtract}},
      {"INT.mul", {2, Form::Direct, Routine::multiply}},
      {"INT.tdiv", {2, Form::Direct, Routine::divide}},
      {"INT.tmod", {2, Form::Direct, Routine::remainder}},
      {"INT.lt", {2, Form::Direct, Routine::less}},
      {"INT.le", {2, Form::Direct, Routine::lessOrEqual}},
      {"INT.gt", {2, Form::Swapped, Routine::less}},
      {"INT.ge", {2, Form::Swapped, Routine::lessOrEqual}},
      {"INT.eq", {2, Form::Equal}},
      {"INT.ne", {2, Form::Unequal}},
      {"BOOL.not", {1, Form::Not}},
      {"BOOL.and", {2, Form::And}},
      {"BOOL.andThen", {2, Form::And}},
      {"BOOL.or", {2, Form::Or}},
      {"BOOL.orElse", {2, Form::Or}},
      {"BOOL.implies", {2, Form::Implies}},
      {"BOOL.eq", {2, Form::Equal}},
      {"BOOL.ne", {2, Form::Unequal}},
      {"BOOL.xor", {2, Form::Unequal}},
      {"KEQUAL.eq", {2, Form::Equal}},
      {"KEQUAL.ne", {2, Form::Unequal}},
      {"KEQUAL.ite", {3, Form::If}},
      {"STRING.concat", {2, Form::Direct, Routine::appendText}},
      {"STRING.eq", {2, Form::Equal}},
      {"STRING.ne", {2, Form::Unequal}},
      {"BUFFER.concat", {2, Form::Direct, Routine::appendText}},
      {"MAP.lookup", {2, Form::Direct, Routine::mapLookup}},
      {"MAP.lookupOrDefault", {3, Form::Direct, Routine::mapLookupOr}},
      {"MAP.update", {3, Form::Direct, Routine::mapUpdate}},
      {"MAP.remove", {2, Form::Direct, Routine::tableErase}},
      {"MAP.in_keys", {2, Form::Direct, Routine::hasKey}},
      {"MAP.size", {1, Form::Direct, Routine::tableSize}},
      {"SET.in", {2, Form::Direct, Routine::hasKey}},
      {"SET.size", {1, Form::Direct, Routine::tableSize}},
      {"SET.union", {2, Form::Direct, Routine::setJoin}},
      {"SET.difference", {2, Form::Direct, Routine::setDifference}},
      {"LIST.push", {2, Form::Direct, Routine::listPushFront}},
      {"LIST.get", {2, Form::Direct, Routine::listGet}},
      {"LIST.update", {3, Form::Direct, Routine::listUpdate}},
      {"LIST.size", {1, Form::Direct, Routine::listSize}},
  };
  const auto found = table.find(symbol.hook);
  const bool fits = found != table.end() && found->second.arity == symbol.arguments.size();
  return fits ? &found->second : nullptr;
}

}  // namespace

std::optional<CollectionRole> collectionRole(const Symbol& symbol) {
  using Part = CollectionRole::Part;
  const std::string_view hook = symbol.hook;
  const SymbolId collection = hook.starts_with("MAP.")    ? symbols::kMap
                              : hook.starts_with("SET.")  ? symbols::kSet
                              : hook.starts_with("LIST.") ? symbols::kList
                                                          : symbols::kAbsent;
  if (collection == symbols::kAbsent || symbol.kind != SymbolKind::Function) return std::nullopt;
  const std::string_view name = hook.substr(hook.find('.') + 1);
  const std::size_t arity = symbol.arguments.size();
  if (name == "unit" && arity == 0) return CollectionRole{collection, Part::Unit};
  if (name == "concat" && arity == 2) return CollectionRole{collection, Part::Concat};
  if (name == "element" && arity == (collection == symbols::kMap ? 2 : 1)) {
    return CollectionRole{collection, Part::Element};
  }
  return std::nullopt;
}

bool isPrimitive(const Symbol& symbol) {
  return findPrimitive(symbol) != nullptr || collectionRole(symbol);
}

Expression primitiveCall(Unit& unit, const Symbol& symbol, std::vector<Expression> operands) {
  const Primitive& primitive = *findPrimitive(symbol);
  const auto take = [&](std::size_t index) { return std::move(operands[index]); };
  switch (primitive.form) {
    case Form::Equal:
      return unit.equality(take(0), take(1));
    case Form::Unequal:
      return unit.negation(unit.equality(take(0), take(1)));
    case Form::Not:
      return unit.negation(take(0));
    case Form::And:
      return unit.choice(take(0), take(1), unit.word(kFalse));
    case Form::Or:
      return unit.choice(take(0), unit.word(kTrue), take(1));
    case Form::Implies:
      return unit.choice(take(0), take(1), unit.word(kTrue));
    case Form::If:
      return unit.choice(take(0), take(1), take(2));
    case Form::Swapped:
      std::ranges::reverse(operands);
      break;
    case Form::Direct:
      break;
  }
  if (isTest(primitive.routine)) return unit.test(primitive.routine, std::move(operands));
  return unit.routine(primitive.routine, unit.sets.ofSort(symbol.sort), std::move(operands));
}

}  // namespace kiln
