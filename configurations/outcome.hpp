// What a configuration in which no step applies amounts to.
#pragma once

#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "configurations/threads.hpp"

namespace kiln {

enum class OutcomeKind : std::uint8_t { Finished, Failed, Deadlock, Stuck };

/// `finished`, `failed`, `deadlock` or `stuck`.
std::string_view outcomeName(OutcomeKind kind);

struct UnfinishedThread {
  std::optional<ThreadId> thread;
  Owned computation;  ///< Its `<k>`. The first item is what it cannot do.
  /// If it is waiting: a step that matches its own cells and fails only on shared ones.
  std::optional<RuleId> waitsFor;
};

struct Outcome {
  OutcomeKind kind = OutcomeKind::Finished;
  int exitCode = 0;  ///< The `exit` cell's value.
  std::vector<UnfinishedThread> unfinished;

  bool anyWaiting() const;
};

/// Machines on any number of threads may share one judge.
class OutcomeJudge {
 public:
  OutcomeJudge(const CellLayout& layout, const Engine& engine) : layout_(layout), engine_(engine) {}

  /// Leaves the machine with no focus.
  Outcome judge(Machine& machine) const;

 private:
  void compileWaiting() const;
  std::optional<RuleId> awaitedStep(Machine& machine) const;
  bool isDone(Machine& machine, Term computation) const;

  const CellLayout& layout_;
  const Engine& engine_;
  // Most runs finish, and never need these.
  mutable std::once_flag compiled_;
  mutable Query waiting_;
  mutable std::vector<RuleId> waitingSteps_;
};

}  // namespace kiln
