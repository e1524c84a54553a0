// The one header of generated C++.
#pragma once

#include "rewriter/machine/runtime.hpp"
#include "rewriter/native/module.hpp"

namespace kiln::runtime {

/// Before a call that may not return soon.
KILN_INLINE void guardCall(const Context& context) {
#if defined(__x86_64__)
  // Unlike the frame's address, this costs the procedure no frame pointer.
  const char* stack = nullptr;
  asm("mov %%rsp, %0" : "=r"(stack));
#else
  const auto* stack = static_cast<const char*>(__builtin_frame_address(0));
#endif
  if (stack < context.stackLimit || isInterrupted(context)) abandon(context);
}

KILN_INLINE void guardLoop(const Context& context) {
  if (isInterrupted(context)) abandon(context);
}

template <typename... Terms>
KILN_INLINE Term build(SymbolId symbol, std::uint32_t origin, Terms... children) {
  Node* node = allocate(symbol, sizeof...(children), origin);
  Term* place = node->children();
  ((*place++ = children), ...);
  return Term::counted(node);
}

using Entry = Term (*)(Context&, Term, Term);

}  // namespace kiln::runtime
