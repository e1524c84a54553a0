// MAP, SET and LIST, but for the operations that are instructions of the machine.
#include "rewriter/collections/collections.hpp"

#include <algorithm>

#include "rewriter/builtins/modules.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln::builtins {
namespace {

Term mapAt(Call call, std::size_t index) { return termAt(call, index, symbols::kMap); }
Term setAt(Call call, std::size_t index) { return termAt(call, index, symbols::kSet); }
Term listAt(Call call, std::size_t index) { return termAt(call, index, symbols::kList); }

bool hasEntry(Term map, Entry entry) { return equal(maps::find(map, entry.key), entry.value); }

std::vector<Term> column(Term map, Term Entry::*field) {
  std::vector<Term> terms;
  for (const Entry& entry : maps::entries(map)) terms.push_back(entry.*field);
  return terms;
}

Owned setOf(const std::vector<Term>& elements) {
  Owned set(kEmptySet);
  for (const Term element : elements) set = sets::insert(std::move(set), element);
  return set;
}

Owned firstOf(const std::vector<Term>& elements) {
  require(!elements.empty(), "there is nothing to choose from");
  return Owned(elements.front());
}

Owned mapDifference(Call call) {
  Owned map(mapAt(call, 0));
  for (const Entry& entry : maps::entries(mapAt(call, 1))) {
    if (hasEntry(map, entry)) map = maps::erase(std::move(map), entry.key);
  }
  return map;
}

Owned mapUpdateAll(Call call) {
  Owned map(mapAt(call, 0));
  for (const auto& [key, value] : maps::entries(mapAt(call, 1))) {
    map = maps::insert(std::move(map), key, value);
  }
  return map;
}

Owned mapRemoveAll(Call call) {
  Owned map(mapAt(call, 0));
  for (const Term key : sets::elements(setAt(call, 1))) map = maps::erase(std::move(map), key);
  return map;
}

Owned mapInclusion(Call call) {
  const Term whole = mapAt(call, 1);
  return makeBool(std::ranges::all_of(maps::entries(mapAt(call, 0)),
                                      [&](Entry entry) { return hasEntry(whole, entry); }));
}

Owned setIntersection(Call call) {
  Term smaller = setAt(call, 0);
  Term larger = setAt(call, 1);
  if (sets::size(smaller) > sets::size(larger)) std::swap(smaller, larger);
  std::vector<Term> common = sets::elements(smaller);
  std::erase_if(common, [&](Term element) { return !sets::contains(larger, element); });
  return setOf(common);
}

Owned setInclusion(Call call) {
  const Term whole = setAt(call, 1);
  return makeBool(std::ranges::all_of(sets::elements(setAt(call, 0)), [&](Term element) {
    return sets::contains(whole, element);
  }));
}

Owned listMake(Call call) {
  const std::size_t length = countAt(call, 0);
  checkLength(length);
  return lists::of(std::vector(length, termAt(call, 1)));
}

/// Argument 0, with `count` elements replaced from the index in argument 1 on.
template <class ElementAt>
Owned listOverwrite(Call call, std::size_t count, ElementAt elementAt) {
  Owned list(listAt(call, 0));
  const std::size_t start = countAt(call, 1);
  require(count == 0 || start + count <= lists::size(list), "the range goes past the end");
  for (std::size_t index = 0; index < count; ++index) {
    list = lists::set(std::move(list), start + index, elementAt(index));
  }
  return list;
}

Owned listUpdateAll(Call call) {
  const Term source = listAt(call, 2);
  return listOverwrite(call, lists::size(source),
                       [&](std::size_t index) { return lists::at(source, index); });
}

Owned listFill(Call call) {
  return listOverwrite(call, countAt(call, 2), [&](std::size_t) { return termAt(call, 3); });
}

Owned listRange(Call call) {
  const Term list = listAt(call, 0);
  const std::size_t front = countAt(call, 1);
  const std::size_t back = countAt(call, 2);
  require(front + back <= lists::size(list), "the list has too few elements");
  return lists::trim(Owned(list), front, back);
}

Owned listContains(Call call) {
  const Term list = listAt(call, 1);
  for (std::size_t index = 0; index < lists::size(list); ++index) {
    if (equal(lists::at(list, index), call.arguments[0])) return makeBool(true);
  }
  return makeBool(false);
}

}  // namespace

Hooks collectionHooks() {
  return {
      {"LIST.fill", listFill},
      {"LIST.in", listContains},
      {"LIST.make", listMake},
      {"LIST.range", listRange},
      {"LIST.updateAll", listUpdateAll},
      {"MAP.choice", [](Call call) { return firstOf(column(mapAt(call, 0), &Entry::key)); }},
      {"MAP.difference", mapDifference},
      {"MAP.inclusion", mapInclusion},
      {"MAP.keys", [](Call call) { return setOf(column(mapAt(call, 0), &Entry::key)); }},
      {"MAP.keys_list", [](Call call) { return lists::of(column(mapAt(call, 0), &Entry::key)); }},
      {"MAP.removeAll", mapRemoveAll},
      {"MAP.updateAll", mapUpdateAll},
      {"MAP.values", [](Call call) { return lists::of(column(mapAt(call, 0), &Entry::value)); }},
      {"SET.choice", [](Call call) { return firstOf(sets::elements(setAt(call, 0))); }},
      {"SET.inclusion", setInclusion},
      {"SET.intersection", setIntersection},
      {"SET.list2set", [](Call call) { return setOf(lists::elements(listAt(call, 0))); }},
      {"SET.set2list", [](Call call) { return lists::of(sets::elements(setAt(call, 0))); }},
  };
}

}  // namespace kiln::builtins
