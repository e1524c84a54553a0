#pragma once

#include <compare>
#include <cstdint>
#include <limits>

namespace kiln::explorer {

/// States are numbered from 0 as they are found.
using StateId = std::uint32_t;
constexpr StateId kNoState = std::numeric_limits<StateId>::max();

/// One of the processes that share a search. A process on its own is rank 0.
using Rank = std::uint32_t;
constexpr Rank kMostRanks = 1U << 16;

/// A state of any rank. Each numbers its own.
struct StateRef {
  StateId id = kNoState;
  Rank rank = 0;

  bool exists() const { return id != kNoState; }
  auto operator<=>(const StateRef&) const = default;
};

}  // namespace kiln::explorer
