// The scheduler consults other threads only at its gates. Its plain twin asks all at every step.
#include <gtest/gtest.h>

#include <array>

#include "configurations/cell_terms.hpp"
#include "configurations/scheduler.hpp"
#include "proptests/rewriter/choices.hpp"
#include "rewriter/term/compare.hpp"
#include "tests/configurations/world.hpp"

namespace kiln::proptests {
namespace {

using tests::World;

constexpr std::uint64_t kScheduleSteps = 60;

int drawState() { return static_cast<int>(below(4)); }
int drawFlag() { return static_cast<int>(below(2)); }

/// Adds random steps, and returns the states of the first threads.
std::vector<int> drawProgram(World& world) {
  for (auto steps = between(1, 8); steps > 0; --steps) {
    const int from = drawState();
    const int to = drawState();
    Rule& step = world.addStep(from, to, pick(std::array{50, 50, 50, 200, 40, 30, 100}));
    if (oneIn(2)) world.requireFlag(step, drawFlag());
    if (oneIn(2)) world.setFlag(step, drawFlag());
    if (oneIn(6)) world.spawn(step, drawState());
    if (oneIn(8)) world.end(step);
  }
  std::vector<int> states(between(1, 3));
  for (int& state : states) state = drawState();
  return states;
}

ScheduleOptions drawOptions() {
  return {.seed = oneIn(2) ? std::optional(below(100)) : std::nullopt};
}

std::optional<int> bestPriority(const World& world, Machine& machine) {
  std::optional<int> best;
  for (const ThreadId thread : threadIds(world.layout, machine.slots())) {
    focus(world.layout, machine, thread);
    machine.forEachStep([&](const Match& match) {
      const int priority = world.system.steps[match.rule].priority;
      best = std::min(priority, best.value_or(priority));
      return true;
    });
  }
  return best;
}

TEST(Schedules, EachStepHasTheBestPriorityOfAnyThread) {
  forAll(
      [] {
        World world;
        Machine& machine = world.startAt(drawProgram(world));
        Scheduler scheduler(world.layout, machine, drawOptions());
        while (scheduler.steps() < kScheduleSteps) {
          const std::optional<int> best = bestPriority(world, machine);
          const std::optional<ScheduledStep> step = scheduler.step();
          require(step.has_value() == best.has_value(), "it ends when no step applies");
          if (!step) return;
          require(world.system.steps[step->rule].priority == *best);
        }
      },
      10);
}

TEST(Schedules, LongTurnsTakeTheSameStepsAsSingleOnes) {
  forAll(
      [] {
        World world;
        const std::vector<int> states = drawProgram(world);
        const ScheduleOptions options = drawOptions();
        Machine& fast = world.startAt(states);
        Machine& slow = world.startAt(states);
        Scheduler turns(world.layout, fast, options);
        Scheduler singles(world.layout, slow, options);
        for (bool ended = false; !ended && turns.steps() < kScheduleSteps;) {
          ended = turns.run(below(kScheduleSteps) + 1);
          while (singles.steps() < turns.steps()) require(singles.step().has_value());
          require(equal(configurationTerm(world.layout, fast.slots()),
                        configurationTerm(world.layout, slow.slots())));
        }
      },
      10);
}

}  // namespace
}  // namespace kiln::proptests
