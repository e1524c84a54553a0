#pragma once

#include "rewriter/native/module.hpp"

namespace kiln {

template <typename... Terms>
Term callWith(NativeProcedure procedure, Context& context, Terms... arguments) {
  return reinterpret_cast<Term (*)(Context&, Terms...)>(procedure)(context, arguments...);
}

/// Consumes the arguments.
inline Term callNative(NativeProcedure procedure, Context& context, const Term* arguments,
                       unsigned count) {
  const Term* a = arguments;
  switch (count) {
    case 0:
      return callWith(procedure, context);
    case 1:
      return callWith(procedure, context, a[0]);
    case 2:
      return callWith(procedure, context, a[0], a[1]);
    case 3:
      return callWith(procedure, context, a[0], a[1], a[2]);
    case 4:
      return callWith(procedure, context, a[0], a[1], a[2], a[3]);
    default:
      for (unsigned index = kRegisterArguments; index < count; ++index) {
        context.spill[index] = a[index];
      }
      return callWith(procedure, context, a[0], a[1], a[2], a[3], a[4]);
  }
}

}  // namespace kiln
