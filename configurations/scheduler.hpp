#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>

#include "configurations/threads.hpp"

namespace kiln {

struct ScheduleOptions {
  /// With a seed, threads and the lengths of their turns are drawn at random.
  std::optional<std::uint64_t> seed;
  /// Called every few milliseconds of work with the steps so far. It may throw to end the run.
  std::function<void(std::uint64_t steps)> onProgress;
  bool collectHeaps = true;
};

struct ScheduledStep {
  RuleId rule = 0;
  std::optional<ThreadId> thread;
};

/// Runs one schedule on a machine whose slots are set. Threads take turns of bounded length, so
/// none starves, and the same options give the same schedule however the run is cut into calls.
/// A step is taken only if no thread has one of a better priority.
class Scheduler {
 public:
  static constexpr std::uint64_t kNoLimit = std::numeric_limits<std::uint64_t>::max();

  Scheduler(const CellLayout& layout, Machine& machine, ScheduleOptions options = {});
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler();

  /// Takes at most `limit` more steps. Returns true if no step is left to take.
  bool run(std::uint64_t limit = kNoLimit);
  /// Takes one step and says which, or nothing if there is none.
  std::optional<ScheduledStep> step();
  std::uint64_t steps() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace kiln
