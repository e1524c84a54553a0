#pragma once

#include "semantics/grammar/ast.hpp"
#include "semantics/source/sources.hpp"

namespace kiln {

/// Wraps in `#location` each term of a program that has, or stands for, a sort marked `locations`.
/// It does nothing unless the definition imports K-LOCATIONS.
void addLocations(Ast& program, SortId sort, const Syntax& syntax, const Sources& sources);

}  // namespace kiln
