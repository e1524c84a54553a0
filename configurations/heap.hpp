// Heap cells: maps from names, whose entries are reached only through a key held elsewhere.
#pragma once

#include "configurations/layout.hpp"
#include "rewriter/machine/machine.hpp"

namespace kiln {

/// Throws `RuleError` if the rule could come upon an entry of a heap without holding its key.
void checkHeapAccess(const CellLayout& layout, const Signature& signature, const Rule& rule);

/// Drops the heap entries that no other slot can reach. Returns the number of nodes that it
/// visited, which measures both its cost and the live data. Pinned terms must hold no names.
std::size_t collectHeaps(const CellLayout& layout, Machine& machine);

}  // namespace kiln
