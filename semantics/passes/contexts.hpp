#pragma once

#include <string_view>

#include "semantics/passes/source_rule.hpp"

namespace kiln {

/// Turns each context into a heating and a cooling rule, with a production for its freezer, and
/// gives those and the written `heat` and `cool` rules their conditions on `HOLE`.
void resolveContexts(DefinitionTables& tables, std::string_view controlName,
                     std::vector<SourceRule>& rules);

/// Makes the freezers' arguments Ks, as K prints them. Their symbols keep the tighter sorts.
void widenFreezers(Syntax& syntax);

}  // namespace kiln
