#include "configurations/scheduler.hpp"

#include <gtest/gtest.h>

#include <set>

#include "tests/configurations/world.hpp"

namespace kiln::tests {
namespace {

constexpr std::uint64_t kManySteps = 1'000'000;

std::int64_t flagOf(const World& world, const Machine& machine) {
  return machine.slot(world.slot(World::kFlag)).smallValue();
}

TEST(Scheduler, ASpinLoopDoesNotStarveTheThreadThatItWaitsFor) {
  World world;
  world.requireFlag(world.addStep(0, 0), 0);
  world.setFlag(world.addStep(1, 2), 1);
  EXPECT_TRUE(Scheduler(world.layout, world.startAt({0, 1})).run(kManySteps));
}

TEST(Scheduler, ALimitThatIsJustEnoughSeesTheEnd) {
  World world;
  world.addStep(0, 1);
  world.addStep(1, 2);
  Scheduler scheduler(world.layout, world.startAt({0, 0}));
  EXPECT_FALSE(scheduler.run(3));
  EXPECT_EQ(scheduler.steps(), 3U);
  EXPECT_TRUE(scheduler.run(1));
  EXPECT_FALSE(scheduler.step());
}

TEST(Scheduler, AnUrgentStepOfAnotherThreadGoesFirst) {
  World world;
  world.setFlag(world.addStep(0, 1), 1);
  world.setFlag(world.addStep(1, 2), 2);
  Rule& urgent = world.addStep(5, 6, 10);
  world.requireFlag(urgent, 1);
  Scheduler scheduler(world.layout, world.startAt({0, 5}));
  EXPECT_TRUE(scheduler.run());
  EXPECT_EQ(scheduler.steps(), 3U);
}

TEST(Scheduler, ALaxStepWaitsForEveryOtherThread) {
  World world;
  world.setFlag(world.addStep(0, 1, 200), 7);
  world.addStep(5, 6);
  world.setFlag(world.addStep(6, 7), 3);
  Machine& machine = world.startAt({0, 5});
  EXPECT_TRUE(Scheduler(world.layout, machine).run());
  EXPECT_EQ(flagOf(world, machine), 7);
}

TEST(Scheduler, LaxStepsAreSharedFairly) {
  World world;
  world.requireFlag(world.addStep(0, 0, 200), 0);
  world.setFlag(world.addStep(1, 2, 200), 1);
  for (const int unused : {7, 8, 9}) world.addStep(unused, unused);
  EXPECT_TRUE(Scheduler(world.layout, world.startAt({0, 1})).run(kManySteps));
}

TEST(Scheduler, AStepMayWaitForAllThreadsToEnd) {
  World world;
  world.end(world.addStep(0, 0));
  const ThreadSlots threads = *world.layout.threads;
  const SymbolId unit = world.addFunction("MAP.unit", sorts::kMap, {});
  Rule last{.reads = {{threads.id, Pattern::apply(symbols::kAbsent)},
                      {threads.others, Pattern::apply(unit)}}};
  world.requireFlag(last, 0);
  world.setFlag(last, 1);
  world.system.steps.push_back(last);
  Machine& machine = world.startAt({0, 0});
  Scheduler scheduler(world.layout, machine);
  EXPECT_EQ(scheduler.step().value().thread, 0);
  EXPECT_EQ(scheduler.step().value().thread, 1);
  EXPECT_EQ(scheduler.step().value().thread, std::nullopt);
  EXPECT_EQ(flagOf(world, machine), 1);
}

TEST(Scheduler, SeedsFindBothSidesOfARace) {
  World world;
  world.setFlag(world.addStep(0, 9), 1);
  world.setFlag(world.addStep(1, 9), 2);
  std::set<std::int64_t> winners;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Machine& machine = world.startAt({0, 1});
    Scheduler(world.layout, machine, {.seed = seed}).run();
    winners.insert(flagOf(world, machine));
  }
  EXPECT_EQ(winners, (std::set<std::int64_t>{1, 2}));
}

TEST(Scheduler, GarbageDoesNotGrowWithTheLengthOfARun) {
  World world;
  const Pattern store = Pattern::var(0, sorts::kMap);
  Rule& allocate = world.addStep(0, 0);
  allocate.reads.push_back({world.slot(World::kStore), store});
  allocate.bindings.push_back({1, Pattern::freshName(world.loc)});
  allocate.writes.push_back({world.slot(World::kStore),
                             world.withEntry(store, Pattern::var(1, world.locSort), number(0))});
  for (const bool collects : {true, false}) {
    Machine& machine = world.startAt({0});
    Scheduler(world.layout, machine, {.collectHeaps = collects}).run(kManySteps / 5);
    EXPECT_EQ(maps::size(machine.slot(world.slot(World::kStore))) < kManySteps / 20, collects);
  }
}

}  // namespace
}  // namespace kiln::tests
