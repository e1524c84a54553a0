#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "rewriter/system/signature.hpp"
#include "rewriter/term/owned.hpp"

namespace kiln {

class Host;

/// Applies the `anywhere` rules at the top of a term that has just been built.
using Simplifier = std::function<Owned(Owned)>;

/// One call of a built-in function.
struct HookCall {
  const Signature& signature;
  Host& host;
  /// The function that was called: its declaration gives the sort of the result.
  SymbolId symbol;
  /// Borrowed, and of the sorts that the function declares, which may not be the hook's own.
  std::span<const Term> arguments;
  const Simplifier* simplify = nullptr;
};

/// Throws `EvaluationError` where the function is undefined; the machine adds the call to it.
using HookFunction = Owned (*)(const HookCall&);

/// The hook of this name, such as `STRING.find`, or null. Hooks that the compiler turns into
/// instructions (match/primitives.hpp) are not here.
HookFunction findHook(std::string_view name);

}  // namespace kiln
