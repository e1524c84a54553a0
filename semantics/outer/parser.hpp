#pragma once

#include "semantics/outer/tree.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln::outer {

/// After a faulty sentence it goes on at the next one.
File parseFile(const Sources& sources, FileId file, Diagnostics& diagnostics);

}  // namespace kiln::outer
