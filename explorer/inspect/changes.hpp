#pragma once

#include <string>
#include <vector>

#include "configurations/scheduler.hpp"
#include "explorer/inspect/snapshot.hpp"
#include "semantics/definition.hpp"

namespace kiln::explorer {

/// A line for each cell that differs, as a rule would write it: with only what changed, and `...`.
std::vector<std::string> describeChanges(const Definition& definition, const Snapshot& before,
                                         const Snapshot& after, std::optional<ThreadId> actor);

/// A heading with the step's thread and rule, then its changes, each line ended.
std::string describeStep(const Definition& definition, std::string_view title,
                         const ScheduledStep& step, const Snapshot& before, const Snapshot& after);

}  // namespace kiln::explorer
