// Puts what a step did to a configuration in words.
#pragma once

#include <string>

#include "explorer/reduce/touch.hpp"

namespace kiln::explorer {

/// The variable or field that a key is, if the focus has a Map from a token to it; else the cell
/// and the key.
std::string describeEntry(const Model& model, const Row& slots, const Touch& touch);

std::string describeRead(const Model& model, const Row& slots, const Touch& touch);
std::string describeWrite(const Model& model, const Row& before, const Row& after,
                          const Touch& touch);

/// The threads that started or ended.
std::vector<std::string> describeThreads(const Model& model, ThreadId actor, const Row& before,
                                         const Row& after);

}  // namespace kiln::explorer
