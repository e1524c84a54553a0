// Follows a schedule on a plain machine: no gates, no renaming, no collection. It relies on none of
// the analyses behind the reductions, and refuses a step that the semantics does not allow.
#pragma once

#include <functional>

#include "configurations/canonical.hpp"
#include "explorer/trace/schedule.hpp"

namespace kiln::explorer {

class Player {
 public:
  struct Option {
    RuleId step = 0;
    Row values;
    std::uint64_t nextName = 0;
  };

  /// The machine's host must not be live: a step that is only looked at is still evaluated.
  Player(const CellLayout& layout, Machine& machine);

  /// The matches of a thread, which becomes the focus.
  std::vector<Option> options(ThreadId thread);
  /// Writes the option's values, with no questions asked.
  void apply(const Option& option);
  /// Takes one step of a move. It calls `before` when the step is known and the thread is the
  /// focus.
  void step(const Move& move, const std::function<void(RuleId)>& before = {});
  void play(const std::vector<Move>& moves);
  /// Whether no step is left. Throws `EvaluationError` if one that is has no value.
  bool isOver();

 private:
  void select(ThreadId thread);
  std::vector<ThreadId> actors() const;
  void checkPriority(ThreadId thread, RuleId step);

  const CellLayout& layout_;
  Machine& machine_;
  const std::vector<Rule>& steps_;
  std::vector<bool> belongsToThread_;
  bool anyGlobal_ = false;
  int bestPriority_ = kDefaultPriority;
};

}  // namespace kiln::explorer
