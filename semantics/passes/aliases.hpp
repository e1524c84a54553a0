#pragma once

#include "rewriter/term/owned.hpp"
#include "semantics/passes/compiled.hpp"

namespace kiln {

/// The term with each instance of an alias's right side turned back into its left side.
Owned foldAliases(const DefinitionTables& tables, const Signature& signature, Term term);

}  // namespace kiln
