#pragma once

#include "rewriter/system/pattern.hpp"
#include "rewriter/term/owned.hpp"

namespace kiln {

/// The term of a pattern made of literals and constructors alone. No rule is applied.
Owned buildGround(const Signature& signature, const Pattern& pattern);

}  // namespace kiln
