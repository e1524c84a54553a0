// RANGEMAP. A value is its entries in rising order, under an associative constructor. Each function
// reads the whole map, so takes time in proportion to the number of ranges.
#include <algorithm>
#include <optional>

#include "rewriter/builtins/modules.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln::builtins {
namespace {

/// Its terms are borrowed from the call's arguments.
struct Stretch {
  Term start;
  Term end;
  Term value = kAbsent;
};
using Stretches = std::vector<Stretch>;

bool isBelow(Term left, Term right) {
  return mpz_cmp(IntegerView(left).get(), IntegerView(right).get()) < 0;
}

bool isNamed(Call call, Term term, std::string_view name) {
  return call.signature[term.symbol()].name == name;
}

Stretch stretchOf(Call call, Term range, Term value = kAbsent) {
  require(isNamed(call, range, "RangeMap:Range") && range.arity() == 2 &&
              range[0].symbol() == symbols::kInt && range[1].symbol() == symbols::kInt,
          "a range must be of two integers");
  require(isBelow(range[0], range[1]), "a range must start before it ends");
  return {range[0], range[1], value};
}

Stretches stretchesAt(Call call, std::size_t index) {
  const Term map = termAt(call, index);
  if (isNamed(call, map, ".RangeMap")) return {};
  const bool several = isNamed(call, map, "RangeMap:entries");
  Stretches stretches;
  for (const Term entry : several ? partsOf(call.signature, map) : std::vector{map}) {
    require(isNamed(call, entry, "RangeMap:entry") && entry.arity() == 2, "this is no range map");
    stretches.push_back(stretchOf(call, entry[0], entry[1]));
  }
  return stretches;
}

Owned rangeTerm(Call call, const Stretch& stretch) {
  return makeLibraryTerm(call, "RangeMap:Range", {stretch.start, stretch.end});
}

/// Sorts the stretches, and merges those that meet.
Owned mapTerm(Call call, Stretches stretches) {
  std::ranges::sort(stretches, isBelow, &Stretch::start);
  const SymbolId range = librarySymbol(call, "RangeMap:Range");
  const SymbolId entry = librarySymbol(call, "RangeMap:entry");
  std::vector<Owned> entries;
  for (auto next = stretches.begin(); next != stretches.end();) {
    Stretch stretch = *next++;
    for (; next != stretches.end() && !isBelow(stretch.end, next->start);
         stretch.end = next++->end) {
      require(equal(stretch.end, next->start), "the ranges overlap");
      if (!equal(stretch.value, next->value)) break;
    }
    entries.push_back(
        makeNode(entry, {makeNode(range, {stretch.start, stretch.end}), stretch.value}));
  }
  return construct(call.signature, librarySymbol(call, "RangeMap:entries"),
                   std::vector<Term>(entries.begin(), entries.end()));
}

/// Without the keys of `cut`; with `sameValue`, only where they have its value.
Stretches without(const Stretches& stretches, const Stretch& cut, bool sameValue = false) {
  Stretches rest;
  for (const Stretch& stretch : stretches) {
    const bool overlaps = isBelow(stretch.start, cut.end) && isBelow(cut.start, stretch.end);
    if (!overlaps || (sameValue && !equal(stretch.value, cut.value))) {
      rest.push_back(stretch);
      continue;
    }
    if (isBelow(stretch.start, cut.start))
      rest.push_back({stretch.start, cut.start, stretch.value});
    if (isBelow(cut.end, stretch.end)) rest.push_back({cut.end, stretch.end, stretch.value});
  }
  return rest;
}

/// The first argument, with these stretches written over it. One with no value only removes.
Owned overwrite(Call call, const Stretches& changes) {
  Stretches stretches = stretchesAt(call, 0);
  for (const Stretch& change : changes) {
    stretches = without(stretches, change);
    if (!change.value.is(kAbsent)) stretches.push_back(change);
  }
  return mapTerm(call, std::move(stretches));
}

Owned concatenate(Call call) {
  Stretches stretches = stretchesAt(call, 0);
  std::ranges::copy(stretchesAt(call, 1), std::back_inserter(stretches));
  return mapTerm(call, std::move(stretches));
}

Owned removeAll(Call call) {
  Stretches cuts;
  for (const Term range : sets::elements(termAt(call, 1, symbols::kSet))) {
    cuts.push_back(stretchOf(call, range));
  }
  return overwrite(call, cuts);
}

Stretches difference(Call call) {
  Stretches stretches = stretchesAt(call, 0);
  for (const Stretch& cut : stretchesAt(call, 1)) stretches = without(stretches, cut, true);
  return stretches;
}

std::optional<Stretch> find(Call call, std::size_t mapIndex, std::size_t keyIndex) {
  const Term key = integerAt(call, keyIndex);
  for (const Stretch& stretch : stretchesAt(call, mapIndex)) {
    if (!isBelow(key, stretch.start) && isBelow(key, stretch.end)) return stretch;
  }
  return std::nullopt;
}

Stretch lookUp(Call call) {
  const std::optional<Stretch> stretch = find(call, 0, 1);
  require(stretch.has_value(), "no range holds the key");
  return *stretch;
}

Owned lookUpOrDefault(Call call) {
  const std::optional<Stretch> stretch = find(call, 0, 1);
  return Owned(stretch ? stretch->value : termAt(call, 2));
}

Owned choose(Call call) {
  const Stretches stretches = stretchesAt(call, 0);
  require(!stretches.empty(), "there is nothing to choose from");
  return Owned(stretches.front().start);
}

Owned valueTerm(Call, const Stretch& stretch) { return Owned(stretch.value); }

template <Owned (*part)(Call, const Stretch&), bool asSet>
Owned collect(Call call) {
  Owned all(asSet ? kEmptySet : kEmptyList);
  for (const Stretch& stretch : stretchesAt(call, 0)) {
    all = (asSet ? sets::insert : lists::pushBack)(std::move(all), part(call, stretch));
  }
  return all;
}

}  // namespace

Hooks rangeMapHooks() {
  return {
      {"RANGEMAP.choice", choose},
      {"RANGEMAP.concat", concatenate},
      {"RANGEMAP.difference", [](Call call) { return mapTerm(call, difference(call)); }},
      {"RANGEMAP.element",
       [](Call call) {
         return mapTerm(call, {stretchOf(call, termAt(call, 0), termAt(call, 1))});
       }},
      {"RANGEMAP.find_range", [](Call call) { return rangeTerm(call, lookUp(call)); }},
      {"RANGEMAP.in_keys", [](Call call) { return makeBool(find(call, 1, 0).has_value()); }},
      {"RANGEMAP.inclusion", [](Call call) { return makeBool(difference(call).empty()); }},
      {"RANGEMAP.keys", collect<rangeTerm, true>},
      {"RANGEMAP.keys_list", collect<rangeTerm, false>},
      {"RANGEMAP.lookup", [](Call call) { return Owned(lookUp(call).value); }},
      {"RANGEMAP.lookupOrDefault", lookUpOrDefault},
      {"RANGEMAP.remove",
       [](Call call) { return overwrite(call, {stretchOf(call, termAt(call, 1))}); }},
      {"RANGEMAP.removeAll", removeAll},
      {"RANGEMAP.size", [](Call call) { return makeCount(stretchesAt(call, 0).size()); }},
      {"RANGEMAP.update",
       [](Call call) {
         return overwrite(call, {stretchOf(call, termAt(call, 1), termAt(call, 2))});
       }},
      {"RANGEMAP.updateAll", [](Call call) { return overwrite(call, stretchesAt(call, 1)); }},
      {"RANGEMAP.values", collect<valueTerm, false>},
  };
}

}  // namespace kiln::builtins
