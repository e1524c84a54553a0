// Rules are lowered as if every thread were in the Map of threads. Here one of those that a rule
// names becomes the focus, whose fields are slots.
#pragma once

#include "semantics/passes/draft.hpp"
#include "semantics/passes/vocabulary.hpp"

namespace kiln {

/// The step as the thread whose <k> it rewrites takes it, or else the first that it names.
Draft focusStep(const Vocabulary& words, Draft step);

/// A function may be called with any focus or none, so an equation that reads threads has a variant
/// for each case. Its caller's own thread is tried first.
std::vector<Draft> focusEquation(const Vocabulary& words, Draft equation);

std::vector<SortId> slotSorts(const CellLayout& layout);

}  // namespace kiln
