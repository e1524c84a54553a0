#include "semantics/passes/vocabulary.hpp"

#include <algorithm>

#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

struct Declaration {
  const char* hook;
  SortId sort;
  std::vector<SortId> arguments;
};

/// In the order of `Primitive`.
std::vector<Declaration> declarations() {
  using namespace sorts;
  return {{"INT.add", kInt, {kInt, kInt}},
          {"INT.le", kBool, {kInt, kInt}},
          {"INT.lt", kBool, {kInt, kInt}},
          {"BOOL.not", kBool, {kBool}},
          {"KEQUAL.eq", kBool, {kK, kK}},
          {"KEQUAL.ite", kK, {kBool, kK, kK}},
          {"STRING.concat", kString, {kString, kString}},
          {"MAP.unit", kMap, {}},
          {"MAP.element", kMap, {kKItem, kKItem}},
          {"MAP.concat", kMap, {kMap, kMap}},
          {"MAP.lookup", kKItem, {kMap, kKItem}},
          {"SET.unit", kSet, {}},
          {"SET.element", kSet, {kKItem}},
          {"SET.concat", kSet, {kSet, kSet}},
          {"LIST.unit", kList, {}},
          {"LIST.element", kList, {kKItem}},
          {"LIST.concat", kList, {kList, kList}},
          {"LIST.get", kKItem, {kList, kInt}},
          {"LIST.size", kInt, {kList}},
          {"STREAM.write", kString, {kInt, kList}},
          {"STREAM.word", kList, {kInt}},
          {"STREAM.line", kList, {kInt}},
          {"STREAM.integer", kList, {kInt}},
          {"COUNTER.set", kBool, {kInt}},
          {"COUNTER.next", kInt, {}},
          {"COUNTER.get", kInt, {}}};
}

std::optional<SymbolId> findDeclared(const Signature& signature, const Declaration& wanted) {
  const auto found = std::ranges::find_if(signature.symbols(), [&](const Symbol& symbol) {
    return symbol.hook == wanted.hook && symbol.sort == wanted.sort &&
           symbol.arguments == wanted.arguments;
  });
  if (found == signature.symbols().end()) return std::nullopt;
  return static_cast<SymbolId>(found - signature.symbols().begin());
}

void addOperands(const Joiner& joiner, Pattern joined, std::vector<Pattern>& operands) {
  checkStack();
  const bool applies = joined.kind == Pattern::Kind::Apply;
  if (applies && joined.symbol == joiner.concat) {
    for (Pattern& child : joined.children) addOperands(joiner, std::move(child), operands);
  } else if (!applies || joined.symbol != joiner.unit) {
    operands.push_back(std::move(joined));
  }
}

}  // namespace

std::vector<Pattern> Joiner::split(Pattern joined) const {
  std::vector<Pattern> operands;
  addOperands(*this, std::move(joined), operands);
  return operands;
}

Pattern Joiner::join(std::vector<Pattern> parts) const {
  std::vector<Pattern> operands = split(Pattern::apply(concat, std::move(parts)));
  if (operands.empty()) return Pattern::apply(unit);
  if (concat == symbols::kSequence && operands.size() > 1)
    return Pattern::apply(concat, std::move(operands));
  Pattern joined = std::move(operands[0]);
  for (std::size_t index = 1; index < operands.size(); ++index) {
    Pattern next = Pattern::apply(concat);
    next.children.push_back(std::move(joined));
    next.children.push_back(std::move(operands[index]));
    joined = std::move(next);
  }
  return joined;
}

void declarePrimitives(Signature& signature) {
  for (const Declaration& each : declarations()) {
    if (findDeclared(signature, each)) continue;
    signature.addSymbol({.name = std::string("#") + each.hook,
                         .kind = SymbolKind::Function,
                         .sort = each.sort,
                         .arguments = each.arguments,
                         .hook = each.hook});
  }
}

Vocabulary::Vocabulary(const DefinitionTables& tables, const Signature& signature)
    : tables_(tables), signature_(signature) {
  for (const Declaration& each : declarations())
    primitives_.push_back(findDeclared(signature, each).value());
  for (SymbolId id = 0; id < signature.symbols().size(); ++id) {
    const Symbol& symbol = signature[id];
    if (symbol.kind != SymbolKind::Function || !symbol.name.starts_with("is") ||
        symbol.sort != sorts::kBool || symbol.arguments != std::vector{sorts::kK}) {
      continue;
    }
    if (const auto sort = signature.findSort(symbol.name.substr(2))) predicates_.emplace(*sort, id);
  }
}

void Vocabulary::reject(Span span, std::string message, std::string help) const {
  fail(tables_.sources, span, std::move(message), std::move(help));
}

Pattern Vocabulary::call(Primitive primitive, std::vector<Pattern> arguments) const {
  return Pattern::apply((*this)[primitive], std::move(arguments));
}

bool Vocabulary::isCall(const Pattern& pattern, Primitive primitive) const {
  return pattern.kind == Pattern::Kind::Apply && pattern.symbol == (*this)[primitive];
}

std::optional<Joiner> Vocabulary::joiner(SortId sort) const {
  using enum Primitive;
  if (sort == sorts::kK) return Joiner{};
  const std::vector<SortDeclaration>& declared = tables_.syntax.sorts;
  const std::string_view hook =
      sort < declared.size() ? declared[sort].attributes.value("hook") : "";
  if (sort == sorts::kMap || hook == "MAP.Map") return Joiner{(*this)[MapConcat], (*this)[MapUnit]};
  if (sort == sorts::kSet || hook == "SET.Set") return Joiner{(*this)[SetConcat], (*this)[SetUnit]};
  if (sort == sorts::kList || hook == "LIST.List")
    return Joiner{(*this)[ListConcat], (*this)[ListUnit]};
  std::optional<Joiner> found;
  for (SymbolId id = 0; id < signature_.symbols().size(); ++id) {
    const Symbol& symbol = signature_[id];
    if (symbol.sort != sort || symbol.unit == symbols::kAbsent) continue;
    if (found) return std::nullopt;
    found = Joiner{id, symbol.unit};
  }
  return found;
}

std::optional<SymbolId> Vocabulary::predicate(SortId sort) const {
  const auto found = predicates_.find(sort);
  return found == predicates_.end() ? std::nullopt : std::optional(found->second);
}

Pattern Vocabulary::sortTest(Pattern subject, SortId sort) const {
  if (const auto function = predicate(sort)) return Pattern::apply(*function, {std::move(subject)});
  return Pattern::hasSort(std::move(subject), sort);
}

}  // namespace kiln
