// A random run. A `Scheduler` chooses only among threads; this also chooses among the rules and
// the matches that one thread has.
#pragma once

#include <rapidcheck/Random.h>

#include "configurations/scheduler.hpp"

namespace kiln::generate {

/// Whether one thread may ever have two steps to choose from. It errs towards yes.
bool mayOfferChoices(const CellLayout& layout, const Engine& engine);

class Walker {
 public:
  Walker(const CellLayout& layout, Machine& machine, std::uint64_t seed);

  /// Takes one of the steps of the best priority, or nothing if there is none.
  std::optional<ScheduledStep> step();
  /// Whether some thread has had two steps with different results.
  bool hadChoice() const { return hadChoice_; }

 private:
  struct Option {
    ScheduledStep step;
    std::vector<Owned> values;
  };

  void gather(std::optional<ThreadId> actor);
  void select(std::optional<ThreadId> actor);

  const CellLayout& layout_;
  Machine& machine_;
  const std::vector<Rule>& steps_;
  rc::Random random_;
  std::vector<Option> options_;
  bool hadChoice_ = false;
};

}  // namespace kiln::generate
