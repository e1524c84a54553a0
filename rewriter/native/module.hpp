// What generated C++ hands to the engine. Generated C++ includes this header.
#pragma once

#include "rewriter/machine/context.hpp"

namespace kiln {

/// Stands for `Term (*)(Context&, Term...)`, with at most `kRegisterArguments` terms.
using NativeProcedure = void (*)();

struct NativeModule {
  /// A digest of the `Code` that it translates.
  std::uint64_t digest;
  /// By `ProcedureId`. Null for a function that no step can call, which stays bytecode.
  const NativeProcedure* procedures;
};

}  // namespace kiln
