// The translation of concatenations, as updates of the collections that they extend.
#include <algorithm>
#include <ranges>

#include "rewriter/collections/axioms.hpp"
#include "rewriter/match/parts.hpp"
#include "rewriter/match/translator.hpp"

namespace kiln {
namespace {

/// Without the copies that a braced list would make, which a long chain could not afford.
template <typename... Operands>
std::vector<Expression> operandsOf(Operands&&... operands) {
  std::vector<Expression> all;
  all.reserve(sizeof...(operands));
  (all.push_back(std::forward<Operands>(operands)), ...);
  return all;
}

/// Leaves one copy of the key in the collection, if it was to be taken out, and gives its entry.
std::optional<Remainder::Taken> putBack(Remainder& remainder, const Expression& key) {
  const auto found = std::ranges::find_if(
      remainder.taken, [&](const Remainder::Taken& taken) { return taken.key.isSameLeaf(key); });
  if (found == remainder.taken.end()) return std::nullopt;
  Remainder::Taken entry = *found;
  if (--found->copies == 0) remainder.taken.erase(found);
  return entry;
}

}  // namespace

Expression Translator::shapeOf(SymbolId collection) {
  return unit_.word(Shape::of(collection, unit_.signature[collection].unit).packed);
}

SetId Translator::headsOfCollection(SymbolId collection) {
  return collection < symbols::kFirstFree ? unit_.sets.of(collection)
                                          : unit_.collapsedHeads(collection);
}

Expression Translator::valueOf(const Remainder& remainder) {
  const SymbolId symbol = remainder.collection;
  Expression value = remainder.whole;
  for (const Remainder::Taken& taken : remainder.taken) {
    value =
        symbol < symbols::kFirstFree
            ? unit_.routine(Routine::tableErase, symbol, operandsOf(std::move(value), taken.key))
            : unit_.routine(Routine::bagRemove, headsOfCollection(symbol),
                            operandsOf(shapeOf(symbol), std::move(value), taken.key,
                                       unit_.number(taken.copies)));
  }
  return value;
}

Expression Translator::joined(Routine routine, SymbolId symbol, Expression left, Expression right) {
  Expression shape = shapeOf(symbol);
  if (left.is(Shape{{shape.value}}.unit())) return right;
  std::vector<Expression> operands = operandsOf(std::move(left), std::move(right));
  if (infoOf(routine).operands().size() == 3) operands.insert(operands.begin(), std::move(shape));
  return unit_.routine(routine, headsOfCollection(symbol), std::move(operands));
}

Remainder Translator::takeRemainder(SymbolId symbol, std::vector<const Pattern*>& parts) {
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    if ((*part)->kind != Pattern::Kind::Variable) continue;
    const auto found = remainders_.find((*part)->variable);
    if (found == remainders_.end() || found->second.collection != symbol) continue;
    parts.erase(part);
    return found->second;
  }
  return {symbol, unit_.word(Shape::of(symbol, unit_.signature[symbol].unit).unit())};
}

Expression Translator::collection(SymbolId symbol, const Pattern& pattern) {
  std::vector<const Pattern*> parts = flatten(unit_.signature, symbol, pattern);
  if (symbol == symbols::kList) return list(parts);
  if (symbol == symbols::kMap || symbol == symbols::kSet) return table(symbol, std::move(parts));
  if (symbol == symbols::kSequence) {
    Expression items = unit_.word(kEmptyK);
    for (const Pattern* part : std::views::reverse(parts)) {
      items = unit_.sequence(translate(*part), std::move(items));
    }
    return items;
  }
  if (unit_.signature[symbol].theory == Theory::AC) return bag(symbol, std::move(parts));
  Expression word = unit_.word(Shape::of(symbol, unit_.signature[symbol].unit).unit());
  for (const Pattern* part : parts) {
    word = joined(Routine::wordJoin, symbol, std::move(word), translate(*part));
  }
  return word;
}

Expression Translator::list(const std::vector<const Pattern*>& parts) {
  const auto isElement = [&](const Pattern* part) {
    return isElementOf(unit_.signature, symbols::kList, *part);
  };
  auto base = std::ranges::find_if_not(parts, isElement);
  if (base == parts.end()) base = parts.begin();
  Expression value = unit_.word(kEmptyList);
  for (const Pattern* part : std::ranges::subrange(base, parts.end())) {
    value = isElement(part)
                ? unit_.routine(Routine::listPushBack, symbols::kList,
                                operandsOf(std::move(value), translate(part->children[0])))
                : joined(Routine::wordJoin, symbols::kList, std::move(value), translate(*part));
  }
  while (base != parts.begin()) {
    value = unit_.routine(Routine::listPushFront, symbols::kList,
                          operandsOf(translate((*--base)->children[0]), std::move(value)));
  }
  return value;
}

Expression Translator::table(SymbolId symbol, std::vector<const Pattern*> parts) {
  const bool isMap = symbol == symbols::kMap;
  Remainder remainder = takeRemainder(symbol, parts);
  std::vector<Expression> others;
  std::vector<Expression> changes;  // Each lacks its first operand, the table.
  for (const Pattern* part : parts) {
    if (!isElementOf(unit_.signature, symbol, *part)) {
      others.push_back(translate(*part));
      continue;
    }
    std::vector<Expression> entry;
    for (const Pattern& child : part->children) entry.push_back(translate(child));
    const auto kept = putBack(remainder, entry[0]);
    if (kept && (!isMap || kept->value.isSameLeaf(entry[1]))) continue;
    const Routine change = !isMap ? Routine::setInsert
                           : kept ? Routine::mapUpdate
                                  : Routine::mapAdd;
    changes.push_back(unit_.routine(change, symbol, std::move(entry)));
  }
  Expression value = valueOf(remainder);
  for (Expression& other : others) {
    value = joined(isMap ? Routine::mapJoin : Routine::setJoin, symbol, std::move(value),
                   std::move(other));
  }
  for (Expression& change : changes) {
    change.operands.insert(change.operands.begin(), std::move(value));
    value = std::move(change);
  }
  return value;
}

Expression Translator::bag(SymbolId symbol, std::vector<const Pattern*> parts) {
  Remainder remainder = takeRemainder(symbol, parts);
  std::vector<Expression> added;
  for (const Pattern* part : parts) {
    Expression element = translate(*part);
    if (!putBack(remainder, element)) added.push_back(std::move(element));
  }
  Expression value = valueOf(remainder);
  for (Expression& element : added) {
    value = joined(Routine::bagJoin, symbol, std::move(value), std::move(element));
  }
  return value;
}

}  // namespace kiln
