#pragma once

#include <cstdint>
#include <limits>

namespace kiln::explorer {

/// States are numbered from 0 as they are found.
using StateId = std::uint32_t;
constexpr StateId kNoState = std::numeric_limits<StateId>::max();

}  // namespace kiln::explorer
