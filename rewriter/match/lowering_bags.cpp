// Patterns whose parts are in no order: Maps, Sets and AC operators.
#include <algorithm>

#include "rewriter/collections/axioms.hpp"
#include "rewriter/match/lowering.hpp"
#include "rewriter/match/parts.hpp"

namespace kiln {
namespace {

bool isTable(SymbolId collection) { return collection < symbols::kFirstFree; }

std::int64_t countTaken(const Remainder& remainder) {
  std::int64_t count = 0;
  for (const Remainder::Taken& taken : remainder.taken) count += taken.copies;
  return count;
}

}  // namespace

void Lowering::matchBag(SymbolId collection, const Pattern& pattern, const Expression& subject) {
  const SymbolId unit = unit_.signature[collection].unit;
  Bag bag{{collection},
          elementHeads(collection),
          elementHeads(collection),
          isTable(collection) || unit != symbols::kAbsent};
  std::size_t elements = 0;
  for (const Pattern* part : flatten(unit_.signature, collection, pattern)) {
    if (isStretch(collection, *part)) {
      bag.parts.push_back(part);
      continue;
    }
    ++elements;
    if (isTable(collection)) {
      bag.keys = declaredHeads(*part, 0);
      bag.values = declaredHeads(*part, part->children.size() - 1);
      bag.elements.push_back(
          {part->children.data(), collection == symbols::kMap ? &part->children[1] : nullptr});
      continue;
    }
    const auto twin = std::ranges::find_if(
        bag.elements, [&](const Element& element) { return *element.key == *part; });
    if (twin == bag.elements.end()) {
      bag.elements.push_back({part, nullptr});
    } else {
      ++twin->copies;
    }
  }

  const OccurrenceId id = place(subject);
  SetId heads = translator_.headsOfCollection(collection);
  if (isTable(collection) && elements > 0) {
    // An absent slot has no element to find, so it needs no test of its own.
    require(id, sets_.withAbsent(heads));
  } else {
    if (elements > 0) heads = sets_.subtract(heads, sets_.of(unit));
    require(id, elements > 1 ? sets_.of(collection) : heads);
  }
  bag.rest.whole = assume(id, heads);
  translator_.noteMatch(pattern, id);
  bags_.push_back(std::move(bag));
}

bool Lowering::lookUpElement() {
  for (Bag& bag : bags_) {
    const auto found = std::ranges::find_if(
        bag.elements, [&](const Element& element) { return translator_.isBound(*element.key); });
    if (found == bag.elements.end()) continue;
    const Element element = *found;
    bag.elements.erase(found);

    const OccurrenceId keyId = place(translator_.translateAsIs(*element.key));
    if (element.key->kind == Pattern::Kind::Variable) require(keyId, headsOf(*element.key));
    if (element.key->kind == Pattern::Kind::Apply) translator_.noteMatch(*element.key, keyId);
    const Expression key = translator_.occurrence(keyId);
    const Expression& whole = bag.rest.whole;
    if (isTable(bag.rest.collection)) {
      const OccurrenceId value =
          view(Routine::find, sets_.withAbsent(bag.values), place(whole), {whole, key})
              .occurrence();
      require(value, bag.values);
      takeElement(bag, element, key, translator_.occurrence(value));
    } else {
      const Expression count = view(Routine::bagCount, sets_.of(symbols::kInt), OccurrenceId::None,
                                    {translator_.shapeOf(bag.rest.collection), whole, key});
      check(unit_.test(Routine::less, {unit_.number(element.copies - 1), count}));
      takeElement(bag, element, key, count);
    }
    return true;
  }
  return false;
}

bool Lowering::scanForElement() {
  const auto bag = std::ranges::find_if(bags_, [](const Bag& b) { return !b.elements.empty(); });
  if (bag == bags_.end()) return false;
  // The element with the fewest possible heads has the fewest candidates.
  const auto found = std::ranges::min_element(
      bag->elements, {}, [&](const Element& element) { return sets_.size(headsOf(*element.key)); });
  const Element element = *found;
  bag->elements.erase(found);

  const SymbolId collection = bag->rest.collection;
  const OccurrenceId whole = place(bag->rest.whole);
  const OccurrenceId key = newLocal(bag->keys, whole);
  const OccurrenceId value =
      newLocal(collection == symbols::kMap ? bag->values : sets_.of(symbols::kInt), whole);
  std::uint32_t filter = 0;
  if (!isTable(collection) && unit_.options.optimise) {
    const std::vector<SymbolId> heads = sets_.members(headsOf(*element.key));
    filter = (heads.size() == 1 ? heads[0] : 0) | (element.copies > 1 ? kScanRepeated : 0);
  }
  clause_.goals.push_back({Goal::Kind::Scan,
                           {bag->rest.whole},
                           key,
                           value,
                           {translator_.shapeOf(collection).value},
                           filter});
  if (element.copies > ((filter & kScanRepeated) != 0 ? 2 : 1)) {
    check(unit_.test(Routine::lessOrEqual,
                     {unit_.number(element.copies), translator_.occurrence(value)}));
  }
  match(*element.key, translator_.occurrence(key));
  takeElement(*bag, element, translator_.occurrence(key), translator_.occurrence(value));
  return true;
}

// The element is there; this makes sure that earlier ones have not used it up.
void Lowering::takeElement(Bag& bag, const Element& element, const Expression& key,
                           const Expression& value) {
  Expression needed = unit_.number(element.copies);
  for (const Remainder::Taken& taken : bag.rest.taken) {
    Expression same = unit_.equality(key, taken.key);
    if (isTable(bag.rest.collection)) {
      check(unit_.negation(std::move(same)));
    } else {
      needed = sum(Routine::add, std::move(needed),
                   unit_.choice(std::move(same), unit_.number(taken.copies), unit_.number(0)));
    }
  }
  if (!needed.is(Term::small(element.copies))) {
    check(unit_.test(Routine::lessOrEqual, {std::move(needed), value}));
  }
  bag.rest.taken.push_back({key, value, element.copies});
  if (element.value != nullptr) match(*element.value, value);
}

bool Lowering::finishBag(bool mayEnumerate) {
  for (auto bag = bags_.begin(); bag != bags_.end(); ++bag) {
    if (!bag->elements.empty()) continue;
    std::vector<const Pattern*>& parts = bag->parts;
    if (parts.size() <= 1) {
      const Bag done = std::move(*bag);
      bags_.erase(bag);
      matchRest(done);
      return true;
    }
    const auto bound = std::ranges::find_if(
        parts, [&](const Pattern* part) { return translator_.isBound(*part); });
    if (bound == parts.end() && !mayEnumerate) continue;

    const auto chosen = bound == parts.end() ? parts.begin() : bound;
    const Pattern& pattern = **chosen;
    const bool isKnown = bound != parts.end();
    parts.erase(chosen);
    const SymbolId collection = bag->rest.collection;
    const Expression shape = translator_.shapeOf(collection);
    const SetId heads = translator_.headsOfCollection(collection);
    bag->rest = {collection, translator_.occurrence(place(translator_.valueOf(bag->rest)))};
    if (isKnown) {
      const OccurrenceId part = place(translator_.translateAsIs(pattern));
      require(part, sets_.intersect(heads, headsOf(pattern)));
      takePart(*bag, translator_.occurrence(part));
      return true;
    }
    const Expression count =
        unit_.routine(Routine::bagParts, symbols::kInt, {shape, bag->rest.whole});
    const Expression number = choose(unit_.number(bag->mayBeEmpty ? 0 : 1),
                                     sum(Routine::subtract, count, unit_.number(1)));
    const Expression part = translator_.occurrence(
        place(unit_.routine(Routine::bagPart, heads, {shape, bag->rest.whole, number})));
    match(pattern, part);
    takePart(*bag, part);
    return true;
  }
  return false;
}

void Lowering::takePart(Bag& bag, const Expression& part) {
  const SetId heads = translator_.headsOfCollection(bag.rest.collection);
  const OccurrenceId rest =
      place(unit_.routine(Routine::bagSubtract, sets_.withAbsent(heads),
                          {translator_.shapeOf(bag.rest.collection), bag.rest.whole, part}));
  require(rest, heads);
  bag.rest.whole = translator_.occurrence(rest);
}

void Lowering::matchRest(const Bag& bag) {
  const SymbolId collection = bag.rest.collection;
  const Expression& whole = bag.rest.whole;
  const std::int64_t taken = countTaken(bag.rest);
  const Expression hasMore = unit_.test(
      Routine::bagExceeds, {translator_.shapeOf(collection), whole, unit_.number(taken)});
  if (bag.parts.empty()) {
    if (!isTable(collection)) return check(unit_.negation(hasMore));
    if (taken == 0) return requireWord(place(whole), Term::atom(collection));
    const Expression size =
        view(Routine::tableSize, sets_.of(symbols::kInt), OccurrenceId::None, {whole});
    return requireWord(size.occurrence(), Term::small(taken));
  }
  if (!bag.mayBeEmpty) check(hasMore);
  const Pattern& part = *bag.parts[0];
  if (part.kind == Pattern::Kind::Variable && !translator_.isBound(part.variable)) {
    translator_.bindRemainder(part.variable, bag.rest);
  }
  match(part, translator_.valueOf(bag.rest));
}

}  // namespace kiln
