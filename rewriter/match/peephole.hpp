#pragma once

#include "rewriter/match/code.hpp"

namespace kiln {

/// Whether the instruction may go to its `target`.
bool usesTarget(const Instruction& instruction);

/// Follows chains of jumps, drops what cannot be reached, and turns jumps into falling through.
void tidyJumps(Procedure& procedure);

}  // namespace kiln
