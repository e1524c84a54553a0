#include "configurations/outcome.hpp"

#include <gtest/gtest.h>

#include "tests/configurations/world.hpp"

namespace kiln::tests {
namespace {

Outcome outcomeOf(const World& world, Machine& machine) {
  return OutcomeJudge(world.layout, machine.engine()).judge(machine);
}

/// State 0 waits for the flag, which state 5 would set.
void addWait(World& world) {
  world.requireFlag(world.addStep(0, 1), 1);
  world.setFlag(world.addStep(5, 6), 1);
}

TEST(Outcome, EmptyComputationsAndResultsAreFinished) {
  World world;
  EXPECT_EQ(outcomeOf(world, world.start({kEmptyK, kTrue})).kind, OutcomeKind::Finished);
  EXPECT_EQ(outcomeOf(world, world.start({})).kind, OutcomeKind::Finished);
}

TEST(Outcome, AResultWithMoreToDoIsStuck) {
  World world;
  const Owned twice = sequences::of(std::vector{kTrue, kTrue});
  EXPECT_EQ(outcomeOf(world, world.start({twice})).kind, OutcomeKind::Stuck);
}

TEST(Outcome, ThreadsThatAllWaitAreInDeadlock) {
  World world;
  addWait(world);
  const Outcome outcome = outcomeOf(world, world.start({kEmptyK, Term::small(0)}));
  EXPECT_EQ(outcome.kind, OutcomeKind::Deadlock);
  ASSERT_EQ(outcome.unfinished.size(), 1U);
  EXPECT_EQ(outcome.unfinished[0].thread, 1);
  EXPECT_EQ(outcome.unfinished[0].waitsFor, 0U);
}

TEST(Outcome, OneStuckThreadMakesTheWholeStuck) {
  World world;
  addWait(world);
  const Outcome outcome = outcomeOf(world, world.startAt({0, 9}));
  EXPECT_EQ(outcome.kind, OutcomeKind::Stuck);
  EXPECT_TRUE(outcome.anyWaiting());
}

TEST(Outcome, NobodyWaitsForACellThatNoStepWrites) {
  World world;
  world.requireFlag(world.addStep(0, 1), 1);
  EXPECT_EQ(outcomeOf(world, world.startAt({0})).kind, OutcomeKind::Stuck);
}

TEST(Outcome, OnlyAConditionOnSharedStateIsAWait) {
  World world;
  addWait(world);
  const Pattern flag = Pattern::var(0, sorts::kInt);
  Rule& shared = world.addStep(2, 3);
  shared.reads.push_back({world.slot(World::kFlag), flag});
  shared.conditions.push_back({flag, number(1)});
  Rule& own = world.addStep(3, 4);
  own.reads.push_back({world.slot(World::kFlag), flag});
  own.conditions.push_back({number(0), number(1)});
  EXPECT_EQ(outcomeOf(world, world.startAt({2})).kind, OutcomeKind::Deadlock);
  EXPECT_EQ(outcomeOf(world, world.startAt({3})).kind, OutcomeKind::Stuck);
}

TEST(Outcome, EitherSideOfARendezvousWaits) {
  World world;
  const Pattern partner = Pattern::apply(world.layout[World::kThread].symbol, {number(1)});
  world.addStep(0, 2).reads.push_back(
      {world.layout.threads->others,
       world.withEntry(Pattern::var(0, sorts::kMap), Pattern::var(1, sorts::kInt), partner)});
  EXPECT_EQ(outcomeOf(world, world.startAt({0})).kind, OutcomeKind::Deadlock);
  EXPECT_EQ(outcomeOf(world, world.startAt({1})).kind, OutcomeKind::Deadlock);
}

TEST(Outcome, TheExitCellOverridesTheThreads) {
  World world;
  addWait(world);
  Machine& machine = world.startAt({0});
  machine.setSlot(world.slot(World::kStatus), Owned(Term::small(42)));
  const Outcome outcome = outcomeOf(world, machine);
  EXPECT_EQ(outcome.kind, OutcomeKind::Failed);
  EXPECT_EQ(outcome.exitCode, 42);
  EXPECT_TRUE(outcome.anyWaiting());
}

}  // namespace
}  // namespace kiln::tests
