#pragma once

#include "semantics/passes/source_rule.hpp"

namespace kiln {

/// Adds a context for each `strict` or `seqstrict` argument and a rule for each `hybrid`
/// production, and takes out the context aliases that those use.
void resolveStrictness(const DefinitionTables& tables, std::vector<SourceRule>& rules);

}  // namespace kiln
