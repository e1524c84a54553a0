#pragma once

#include "api/include/kiln/kiln.hpp"
#include "rewriter/builtins/hook.hpp"
#include "semantics/definition.hpp"

namespace kiln::api {

/// Calls a user's function, with terms turned into values and back.
Owned callHook(const Definition& definition, const Hook& hook, const HookCall& call);

}  // namespace kiln::api
