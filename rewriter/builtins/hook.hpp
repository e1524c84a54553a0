#pragma once

#include <span>
#include <string_view>

#include "rewriter/system/signature.hpp"
#include "rewriter/term/owned.hpp"

namespace kiln {

class Host;

/// One call of a built-in function.
struct HookCall {
  const Signature& signature;
  Host& host;
  /// The function that was called: its declaration gives the sort of the result.
  SymbolId symbol;
  /// Borrowed, and of the sorts that the function declares, which may not be the hook's own.
  std::span<const Term> arguments;
};

/// Throws `EvaluationError` where the function is undefined; the machine adds the call to it.
using HookFunction = Owned (*)(const HookCall&);

/// The hook of this name, such as `STRING.find`, or null. Hooks that the compiler turns into
/// instructions (match/primitives.hpp) are not here.
HookFunction findHook(std::string_view name);

}  // namespace kiln
