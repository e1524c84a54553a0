// Rules recurse as deep as their terms are long, so work runs on a stack that grows on demand.
#pragma once

#include <functional>

namespace kiln {

/// Calls `work` on this thread, on a stack of some gigabytes of address space. Exceptions pass
/// through. A call from within `work` stays on the same stack.
void onLargeStack(const std::function<void()>& work);

/// The address below which the stack in use is too near its end to go on.
const char* stackLimit();

/// Throws `LimitError` when the stack is nearly full. For every recursion that input can deepen.
void checkStack();

}  // namespace kiln
