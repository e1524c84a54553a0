#pragma once

#include "rewriter/builtins/modules.hpp"

namespace kiln::builtins {

/// Hooks that no library module declares: the compiler and the tools put them into rules.
Hooks internalHooks();

}  // namespace kiln::builtins
