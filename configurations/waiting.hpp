// A thread is waiting if some step matches its own cells and fails only on state that another
// thread could change.
#pragma once

#include "configurations/layout.hpp"

namespace kiln {

struct WaitingRules {
  /// Queries on the focus: each is a step without what it asks of that state.
  std::vector<Rule> queries;
  /// The step that each query was made of.
  std::vector<RuleId> steps;
};

WaitingRules waitingRules(const CellLayout& layout, const System& system);

}  // namespace kiln
