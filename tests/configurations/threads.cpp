#include "configurations/threads.hpp"

#include <gtest/gtest.h>

#include "configurations/cell_terms.hpp"
#include "rewriter/term/compare.hpp"
#include "tests/configurations/world.hpp"

namespace kiln::tests {
namespace {

TEST(Threads, FocusMovesOneThreadIntoTheSlots) {
  World world;
  Machine& machine = world.startAt({10, 11, 12});
  EXPECT_FALSE(focusedThread(world.layout, machine.slots()));
  ASSERT_TRUE(focus(world.layout, machine, 2));
  ASSERT_TRUE(focus(world.layout, machine, 1));
  EXPECT_EQ(machine.slot(world.slot(World::kControl)).smallValue(), 11);
  EXPECT_EQ(maps::size(machine.slot(world.layout.threads->others)), 2U);
  EXPECT_EQ(threadIds(world.layout, machine.slots()), (std::vector<ThreadId>{0, 1, 2}));
}

TEST(Threads, AMissingThreadLeavesTheFocusAsItWas) {
  World world;
  Machine& machine = world.startAt({10});
  focus(world.layout, machine, 0);
  EXPECT_FALSE(focus(world.layout, machine, 7));
  EXPECT_EQ(focusedThread(world.layout, machine.slots()), 0);
}

TEST(CellTerms, TheConfigurationIsTheSameUnderAnyFocus) {
  World world;
  Machine& machine = world.startAt({10, 11});
  const Owned before = configurationTerm(world.layout, machine.slots());
  focus(world.layout, machine, 1);
  EXPECT_TRUE(equal(configurationTerm(world.layout, machine.slots()), before));
  unfocus(world.layout, machine);
  EXPECT_TRUE(machine.slot(world.slot(World::kControl)).is(kAbsent));
  EXPECT_TRUE(equal(configurationTerm(world.layout, machine.slots()), before));
}

TEST(CellTerms, SubcellsComeAsDeclaredAndThreadsByNumber) {
  World world;
  std::vector<int> states(40);
  for (int state = 0; state < 40; ++state) states[state] = state;
  const Owned top = configurationTerm(world.layout, world.startAt(states).slots());
  const std::vector<Owned> cells = subcells(world.layout, world.system.signature, top);
  ASSERT_EQ(cells.size(), states.size() + 5);
  for (const int state : states) EXPECT_EQ(cells[state].get()[0].smallValue(), state);
  EXPECT_EQ(cells[states.size()]->symbol(), world.layout[World::kFlag].symbol);
}

TEST(CellTerms, TheInputCellShowsWhatHasNotBeenRead) {
  World world;
  const auto constructor = [&](const char* name) {
    return world.system.signature.addSymbol({.name = name, .arguments = {sorts::kK}});
  };
  world.layout.streamSymbols = {constructor("buffer"), constructor("in"), constructor("out")};
  Machine& machine = world.startAt({});
  machine.setSlot(world.slot(World::kInput), Owned(Term::small(2)));
  const Owned top = configurationTerm(world.layout, machine.slots(), {false, "1 2 3"});
  const std::vector<Term> items = lists::elements(top.get()[world.slot(World::kInput)]);
  ASSERT_EQ(items.size(), 3U);
  EXPECT_EQ(blobBytes(items[0][0]), "2 3");
  EXPECT_EQ(blobBytes(items[1]), "off");
}

}  // namespace
}  // namespace kiln::tests
