// Context inference: a rule names only the cells that it needs, and the configuration says which
// cells lie between them.
#pragma once

#include "semantics/passes/compiled.hpp"

namespace kiln {

/// Adds the missing cells, each with `...`, so that every cell stands directly in its parent.
void completeCells(const DefinitionTables& tables, Ast& tree);

/// The root cell around the body of a step or a pattern. A body without cells is at the top of <k>.
Ast withinRoot(const DefinitionTables& tables, Ast body);

}  // namespace kiln
