// SUBSTITUTION. Variables keep their names; a binder is renamed only where it would capture.
#pragma once

#include "rewriter/system/signature.hpp"
#include "rewriter/term/owned.hpp"

namespace kiln::builtins {

/// The term as K shows it: a binder within another of the same name gets a name of its own.
Owned renameShadowingBinders(const Signature& signature, Term term);

}  // namespace kiln::builtins
