// Moves threads into the machine's slots and out again. With a layout that has no threads, there
// are no numbers and never a focus, and every step applies as the slots stand.
#pragma once

#include <optional>
#include <vector>

#include "configurations/layout.hpp"
#include "rewriter/machine/machine.hpp"

namespace kiln {

/// A thread's hidden number.
using ThreadId = std::int64_t;

/// Every thread, the focus included, in rising order.
std::vector<ThreadId> threadIds(const CellLayout& layout, std::span<const Term> slots);
std::optional<ThreadId> focusedThread(const CellLayout& layout, std::span<const Term> slots);

/// Puts the focus, if there is one, back among the other threads.
void unfocus(const CellLayout& layout, Machine& machine);
/// Makes a thread the focus, in place of any other. Returns false if there is no such thread.
bool focus(const CellLayout& layout, Machine& machine, ThreadId thread);

/// The Map of all threads, the focus included. The layout must have threads.
Owned allThreads(const CellLayout& layout, std::span<const Term> slots);

}  // namespace kiln
