// Patterns whose parts are in order: K sequences, Lists and A operators.
#include <algorithm>

#include "rewriter/match/lowering.hpp"
#include "rewriter/match/parts.hpp"

namespace kiln {

bool Lowering::isStretch(SymbolId collection, const Pattern& part) {
  if (collection == symbols::kSequence) return sets_.mayBeSequence(headsOf(part));
  if (collection < symbols::kFirstFree) return !isElementOf(unit_.signature, collection, part);
  const SetId heads = headsOf(part);
  const SymbolId unit = unit_.signature[collection].unit;
  return sets_.contains(heads, collection) ||
         (unit != symbols::kAbsent && sets_.contains(heads, unit));
}

SetId Lowering::elementHeads(SymbolId collection) {
  if (collection == symbols::kSequence) return sets_.ofSort(sorts::kKItem);
  if (collection < symbols::kFirstFree) return sets_.ofSort(sorts::kK);
  const SymbolId neither[] = {collection, unit_.signature[collection].unit};
  return sets_.subtract(unit_.collapsedHeads(collection), sets_.of(neither));
}

SetId Lowering::declaredHeads(const Pattern& element, std::size_t index) {
  return sets_.unite(sets_.ofSort(sorts::kKItem),
                     sets_.ofSort(unit_.signature[element.symbol].arguments[index]));
}

Control Lowering::split(const Expression& items) {
  if (items.is(Routine::push)) return {items.operands[0], items.operands[1]};
  const OccurrenceId id = place(items);
  SetId first = clause_.known.at(id);
  if (sets_.contains(first, symbols::kSequence)) {
    first = sets_.unite(sets_.subtract(first, sets_.of(symbols::kSequence)),
                        elementHeads(symbols::kSequence));
  }
  return {assume(unit_.occurrences.head(id), first),
          assume(unit_.occurrences.tail(id), sets_.ofSort(sorts::kK))};
}

void Lowering::matchControl(const Pattern& pattern, const Control& control) {
  if (pattern.kind == Pattern::Kind::Both) {
    for (const Pattern& child : pattern.children) matchControl(child, control);
    return;
  }
  const Expression& top = control.top;
  const std::vector<const Pattern*> parts = flatten(unit_.signature, symbols::kSequence, pattern);
  if (parts.empty()) return matchSequence(parts, top);
  if (isStretch(symbols::kSequence, *parts[0])) {
    if (top.kind == Expression::Kind::Occurrence)
      require(top.occurrence(), sets_.ofSort(sorts::kK));
    return matchSequence(parts, unit_.sequence(top, control.rest));
  }
  match(*parts[0], top);
  matchSequence(Parts(parts).subspan(1), control.rest);
  // A result on top has come back to the construct below it.
  if (parts.size() > 1 && parts[1]->kind != Pattern::Kind::Variable) {
    if (control.rest.kind == Expression::Kind::Occurrence)
      clause_.origin = control.rest.occurrence();
  } else if (top.kind == Expression::Kind::Occurrence) {
    clause_.origin = top.occurrence();
  }
}

void Lowering::matchSequence(Parts parts, const Expression& subject) {
  if (parts.empty()) return requireWord(place(subject), kEmptyK);
  const bool startsWithItem = !isStretch(symbols::kSequence, *parts[0]);
  if (parts.size() == 1 && !(startsWithItem && subject.is(Routine::push))) {
    return match(*parts[0], subject);
  }
  if (startsWithItem) {
    const Control items = split(subject);
    match(*parts[0], items.top);
    return matchSequence(parts.subspan(1), items.rest);
  }
  Word word{symbols::kList, elementHeads(symbols::kSequence), true, true};
  for (const Pattern* part : parts) {
    word.parts.emplace_back(part, isStretch(symbols::kSequence, *part));
  }
  const OccurrenceId items = place(subject);
  require(items, sets_.ofSort(sorts::kK));
  matchParts(word, translator_.occurrence(place(unit_.routine(
                       Routine::sequenceToList, symbols::kList, {translator_.occurrence(items)}))));
}

void Lowering::matchWord(SymbolId collection, const Pattern& pattern, const Expression& subject) {
  const bool isList = collection == symbols::kList;
  Word word{collection, elementHeads(collection),
            isList || unit_.signature[collection].unit != symbols::kAbsent, false};
  for (const Pattern* part : flatten(unit_.signature, collection, pattern)) {
    const bool stretch = isStretch(collection, *part);
    if (isList && !stretch) word.elements = declaredHeads(*part, 0);
    word.parts.emplace_back(isList && !stretch ? part->children.data() : part, stretch);
  }
  const OccurrenceId id = place(subject);
  require(id, translator_.headsOfCollection(collection));
  translator_.noteMatch(pattern, id);
  matchParts(word, translator_.occurrence(id));
}

void Lowering::matchParts(const Word& word, const Expression& subject) {
  const Expression shape = translator_.shapeOf(word.collection);
  const OccurrenceId id = place(subject);
  const Expression size =
      view(Routine::wordSize, sets_.of(symbols::kInt), OccurrenceId::None, {shape, subject});
  const auto at = [&](const Expression& index) {
    return view(Routine::wordAt, sets_.withAbsent(word.elements), id, {shape, subject, index});
  };
  const auto matchStretch = [&](const Pattern& part, Expression front, Expression back) {
    Expression value =
        unit_.routine(Routine::wordTrim, translator_.headsOfCollection(word.collection),
                      {shape, subject, std::move(front), std::move(back)});
    if (word.isSequence) {
      value = unit_.routine(Routine::listToSequence, sets_.ofSort(sorts::kK), {std::move(value)});
    }
    match(part, value);
  };

  std::int64_t stretches = std::ranges::count_if(word.parts, [](auto part) { return part.second; });
  std::int64_t partsLeft = std::ssize(word.parts);
  const auto shortestLeft = [&] { return partsLeft - (word.mayBeEmpty ? stretches : 0); };
  if (stretches == 0) {
    requireWord(size.occurrence(), Term::small(partsLeft));
  } else if (shortestLeft() > 0) {
    require(at(unit_.number(shortestLeft() - 1)).occurrence(), word.elements);
  }

  Expression position = unit_.number(0);
  for (const auto& [part, isStretch] : word.parts) {
    --partsLeft;
    if (!isStretch) {
      match(*part, at(position));
      position = sum(Routine::add, position, unit_.number(1));
    } else if (--stretches == 0) {
      matchStretch(*part, position, unit_.number(partsLeft));
      position = unit_.number(-partsLeft);
    } else {
      Expression end = choose(sum(Routine::add, position, unit_.number(word.mayBeEmpty ? 0 : 1)),
                              sum(Routine::subtract, size, unit_.number(shortestLeft())));
      matchStretch(*part, position, sum(Routine::subtract, size, end));
      position = std::move(end);
    }
  }
}

}  // namespace kiln
