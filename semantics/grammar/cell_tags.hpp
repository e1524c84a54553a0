#pragma once

#include "semantics/grammar/ast.hpp"
#include "semantics/source/sources.hpp"

namespace kiln {

/// Sets a configuration cell's name and attributes from the tags at the ends of its span. Throws
/// `SourceError` if the closing tag has another name.
void readCellTags(Ast& cell, const Sources& sources);

}  // namespace kiln
