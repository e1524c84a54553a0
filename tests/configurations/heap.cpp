#include "configurations/heap.hpp"

#include <gtest/gtest.h>

#include "tests/configurations/world.hpp"

namespace kiln::tests {
namespace {

class Heap : public testing::Test, protected World {
 protected:
  Term name(std::uint64_t payload) const { return Term::atom(loc, payload); }

  void store(Machine& machine, Term at, Term content) const {
    machine.setSlot(slot(kStore), maps::insert(machine.takeSlot(slot(kStore)), at, content));
  }

  std::size_t survivors(Machine& machine) const {
    collectHeaps(layout, machine);
    return maps::size(machine.slot(slot(kStore)));
  }

  /// Whether a rule that holds `key` may match the store so, and then write these.
  bool allows(Pattern matched, std::vector<SlotPattern> writes = {}) const {
    const Rule rule{.reads = {{slot(kControl), key}, {slot(kStore), std::move(matched)}},
                    .writes = std::move(writes)};
    try {
      checkHeapAccess(layout, system.signature, rule);
      return true;
    } catch (const RuleError&) {
      return false;
    }
  }

  const Pattern key = Pattern::var(0, locSort);
  const Pattern link = Pattern::var(1, locSort);
  const Pattern value = Pattern::var(2, sorts::kKItem);
  const Pattern rest = Pattern::var(3, sorts::kMap);
};

TEST_F(Heap, KeepsWhatAnyThreadReachesAndDropsCycles) {
  Machine& machine = start({name(0), makeNode(pair, {kTrue, name(2)})});
  focus(layout, machine, 0);
  store(machine, name(0), name(1));
  store(machine, name(1), name(0));
  store(machine, name(2), kTrue);
  store(machine, name(3), name(4));
  store(machine, name(4), name(3));
  EXPECT_EQ(survivors(machine), 3U);
  EXPECT_TRUE(maps::find(machine.slot(slot(kStore)), name(3)).is(kAbsent));
}

TEST_F(Heap, AKeyThatIsNoNameIsARoot) {
  Machine& machine = start({});
  store(machine, Term::small(1), name(0));
  store(machine, name(0), kTrue);
  EXPECT_EQ(survivors(machine), 2U);
}

TEST_F(Heap, FollowsALongChainWithoutRecursion) {
  constexpr std::uint64_t kLength = 300'000;
  Machine& machine = start({name(0)});
  for (std::uint64_t at = 0; at < kLength; ++at) store(machine, name(at), name(at + 1));
  EXPECT_EQ(survivors(machine), kLength);
}

TEST_F(Heap, VisitsASharedTermOnce) {
  Owned tree(name(0));
  for (int level = 0; level < 64; ++level) tree = makeNode(pair, {tree, tree});
  EXPECT_LT(collectHeaps(layout, start({tree})), 100U);
}

TEST_F(Heap, AnEntryIsMatchedOnlyByAKeyThatIsHeld) {
  EXPECT_TRUE(allows(withEntry(rest, key, value)));
  EXPECT_TRUE(allows(withEntry(withEntry(rest, key, link), link, value)));
  EXPECT_FALSE(allows(withEntry(rest, link, value)));
  EXPECT_FALSE(allows(withEntry(rest, link, link)));
  EXPECT_FALSE(allows(Pattern::apply(element, {key, value})));
}

TEST_F(Heap, AConditionPassesOnOnlyTheKeysThatAreHeld) {
  Rule rule{.reads = {{slot(kControl), key}, {slot(kStore), withEntry(rest, link, value)}},
            .conditions = {{key, link}}};
  EXPECT_NO_THROW(checkHeapAccess(layout, system.signature, rule));
  rule.conditions = {{value, link}};
  EXPECT_THROW(checkHeapAccess(layout, system.signature, rule), RuleError);
}

TEST_F(Heap, TheRestIsOnlyLookedIntoOrPutBack) {
  const SymbolId lookup = addFunction("MAP.lookup", sorts::kKItem, {sorts::kMap, sorts::kKItem});
  const SymbolId size = addFunction("MAP.size", sorts::kInt, {sorts::kMap});
  EXPECT_TRUE(allows(rest, {{slot(kStore), withEntry(rest, key, number(1))}}));
  EXPECT_TRUE(allows(rest, {{slot(kControl), Pattern::apply(lookup, {rest, key})}}));
  EXPECT_FALSE(allows(rest, {{slot(kControl), Pattern::apply(size, {rest})}}));
  EXPECT_FALSE(allows(rest, {{slot(kControl), rest}}));
  EXPECT_FALSE(allows(rest, {{slot(kStore), withEntry(rest, key, rest)}}));
}

}  // namespace
}  // namespace kiln::tests
