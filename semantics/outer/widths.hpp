// Sorts with a width, such as `MInt{8}`. Each is an ordinary sort with that name.
#pragma once

#include "semantics/outer/tree.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln::outer {

/// Replaces each `syntax {Width} ... MInt{Width} ...` by a copy for each width that the modules
/// name.
void instantiateWidths(std::vector<Module>& modules, Diagnostics& diagnostics);

}  // namespace kiln::outer
