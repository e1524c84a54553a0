// Maps, sets and AC bags agree with the standard containers, and have one representation each.
#include <gtest/gtest.h>

#include <map>
#include <set>

#include "proptests/rewriter/elements.hpp"
#include "rewriter/collections/axioms.hpp"
#include "rewriter/collections/collections.hpp"

namespace kiln::proptests {
namespace {

using Table = std::map<std::int64_t, std::int64_t>;

/// Mostly a key that is there, or shrinking would seldom take anything out.
std::int64_t keyToRemove(const Elements& elements, const Table& model) {
  return model.empty() || oneIn(8) ? elements.draw() : pick(model).first;
}

Owned mapOf(const Elements& elements, const Table& model) {
  std::vector<Entry> entries;
  for (const auto& [key, value] : model) {
    entries.push_back({elements[key].take(), elements[value].take()});
  }
  return Owned::adopt(trie::build(symbols::kMap, entries.data(), entries.size()));
}

void checkMap(const Elements& elements, Term map, const Table& model) {
  require(maps::size(map) == model.size());
  require(maps::entries(map).size() == model.size());
  for (std::int64_t key = 0; key < elements.count(); ++key) {
    const Owned expected = model.contains(key) ? elements[model.at(key)] : Owned();
    require(equal(maps::find(map, elements[key]), expected));
  }
  requireSameTerm(map, mapOf(elements, model));
}

Table drawTable(const Elements& elements, std::int64_t mostKeys, std::int64_t mostValue) {
  Table model;
  for (std::int64_t left = between(0, mostKeys); left > 0; --left) {
    const std::int64_t key = elements.draw();
    model[key] = between(1, mostValue);
  }
  return model;
}

TEST(Maps, AgreeWithTheStandardMap) {
  forAll([] {
    const Elements elements;
    const auto change = [&](Owned map, Table& model, bool grow) {
      const std::int64_t key = grow ? elements.draw() : keyToRemove(elements, model);
      if (!grow) {
        model.erase(key);
        return maps::erase(std::move(map), elements[key]);
      }
      model[key] = elements.draw();
      return maps::insert(std::move(map), elements[key], elements[model[key]]);
    };
    compareHistories<Table>(kEmptyMap, change,
                            [&](Term map, const Table& model) { checkMap(elements, map, model); });
  });
}

TEST(Maps, FilterKeepsWhatItIsToldTo) {
  forAll([] {
    const Elements elements;
    Table model = drawTable(elements, 60, 2);
    const Owned kept = maps::filter(mapOf(elements, model),
                                    [&](Entry entry) { return equal(entry.value, elements[1]); });
    std::erase_if(model, [](const auto& entry) { return entry.second != 1; });
    checkMap(elements, kept, model);
  });
}

TEST(Sets, AgreeWithTheStandardSet) {
  forAll([] {
    const Elements elements;
    const auto change = [&](Owned set, Table& model, bool grow) {
      const std::int64_t key = grow ? elements.draw() : keyToRemove(elements, model);
      model.erase(key);
      if (grow) model[key] = 1;
      return (grow ? sets::insert : sets::erase)(std::move(set), elements[key]);
    };
    const auto check = [&](Term set, const Table& model) {
      Owned rebuilt(kEmptySet);
      for (const auto& [key, one] : model) {
        require(sets::contains(set, elements[key]));
        rebuilt = sets::insert(std::move(rebuilt), elements[key]);
      }
      require(sets::size(set) == model.size() && sets::elements(set).size() == model.size());
      requireSameTerm(set, rebuilt);
    };
    compareHistories<Table>(kEmptySet, change, check);
  });
}

constexpr Shape kBag = Shape::of(Elements::kFirstUnusedSymbol, Elements::kFirstUnusedSymbol + 1);

Owned bagOf(const Elements& elements, const Table& model) {
  Term joined = kBag.unit();
  for (const auto& [element, copies] : model) {
    for (std::int64_t copy = 0; copy < copies; ++copy) {
      joined = bag::join(kBag, elements[element].take(), joined);
    }
  }
  return Owned::adopt(joined);
}

void checkBag(const Elements& elements, Term term, const Table& model) {
  std::int64_t total = 0;
  for (const auto& [element, copies] : model) {
    require(bag::count(kBag, term, elements[element]) == copies);
    total += copies;
  }
  require(bag::exceeds(kBag, term, total - 1) && !bag::exceeds(kBag, term, total));
  requireSameTerm(term, bagOf(elements, model));
}

TEST(Bags, AgreeWithATableOfCounts) {
  forAll([] {
    const Elements elements;
    const auto change = [&](Owned term, Table& model, bool grow) {
      if (grow || model.empty()) {
        const Table added = drawTable(elements, 2, 2);
        for (const auto& [element, copies] : added) model[element] += copies;
        return Owned::adopt(bag::join(kBag, term.take(), bagOf(elements, added).take()));
      }
      const auto [element, copies] = pick(model);
      const std::int64_t taken = oneIn(3) ? 1 : copies;
      if ((model[element] -= taken) == 0) model.erase(element);
      return Owned::adopt(bag::remove(kBag, term.take(), elements[element], taken));
    };
    compareHistories<Table>(kBag.unit(), change, [&](Term term, const Table& model) {
      checkBag(elements, term, model);
    });
  });
}

TEST(Bags, PartsAreEverySubBagOnce) {
  forAll([] {
    const Elements elements;
    const Table model = drawTable(elements, 4, 3);
    const Owned whole = bagOf(elements, model);
    std::size_t expected = 1;
    for (const auto& [element, copies] : model) expected *= copies + 1;
    std::set<Owned, TermLess> parts;
    for (std::int64_t number = 0; number < bag::countParts(kBag, whole); ++number) {
      Owned part = Owned::adopt(bag::part(kBag, whole, number));
      require(parts.insert(part).second, "no part comes twice");
      const Term rest = bag::subtract(kBag, whole, part);
      requireSameTerm(whole, Owned::adopt(bag::join(kBag, part.take(), rest)));
    }
    require(parts.size() == expected);
    const Owned more = Owned::adopt(bag::join(kBag, retain(whole), elements[0].take()));
    require(bag::subtract(kBag, whole, more).is(kAbsent));
  });
}

TEST(Bags, AFilteredScanMissesNothingThatItLooksFor) {
  forAll([] {
    const Elements elements;
    const Owned whole = bagOf(elements, drawTable(elements, 200, between(1, 2)));
    if (!kBag.isFull(whole) || !trie::isBranch(whole)) return;
    const trie::LeafFilter filter{oneIn(2) ? elements[elements.draw()]->symbol() : symbols::kAbsent,
                                  oneIn(2)};
    const auto wantedIn = [&](Term part) {
      std::size_t wanted = 0;
      trie::forEach(part, [&](Term element, Term copies) {
        wanted += (filter.head == symbols::kAbsent || element.symbol() == filter.head) &&
                  (!filter.repeated || copies.smallValue() > 1);
      });
      return wanted;
    };
    std::size_t seen = 0;
    for (auto found = trie::nextLeaf(whole, 0, filter); found.leaf.isNode();
         found = trie::nextLeaf(whole, found.next, filter)) {
      seen += wantedIn(found.leaf);
    }
    require(seen == wantedIn(whole));
  });
}

}  // namespace
}  // namespace kiln::proptests
