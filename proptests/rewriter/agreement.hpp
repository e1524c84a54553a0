// What it means for a compiled engine, of either back end, to agree with the oracle. Each function
// draws a subject, falsifies the property if they disagree on it, and returns the number of
// matches or steps that it compared.
#pragma once

#include "proptests/rewriter/random_system.hpp"
#include "rewriter/machine/engine.hpp"

namespace kiln::proptests {

/// An equal term that shares no node with this one.
Owned deepCopy(Term term);

/// `forEachStep` visits exactly the oracle's matches.
std::size_t compareSteps(const RandomSystem& random, const Engine& engine);
/// So does `forEachMatch`, with the same value for every variable.
std::size_t compareQueries(const RandomSystem& random, const Engine& engine);
/// `run` takes steps that the oracle allows, and the same ones however it is cut into calls.
std::size_t compareRuns(const RandomSystem& random, const Engine& engine);
/// `apply` gives one of the oracle's results, or fails if there is none.
std::size_t compareCalls(const RandomSystem& random, const Engine& engine);

}  // namespace kiln::proptests
