// Partial order must put no thread off for ever. It is enough that from each state which leaves out
// threads there is a way to one that leaves out none, so each such state points to a successor, and
// the pointers are followed.
#pragma once

#include <span>
#include <vector>

#include "explorer/ranks/peers.hpp"

namespace kiln::explorer {

class Postponements {
 public:
  explicit Postponements(Peers& peers) : peers_(peers) {}

  /// None for a state that left out no thread.
  StateRef onwardsFrom(StateId state) const;
  void setOnwards(StateId state, StateRef successor);

  /// Every rank calls it. Gives its states, from `first` on, whose pointers lead round a cycle.
  /// `ends` says how many states each rank has visited.
  std::vector<StateId> findTrapped(StateId first, std::span<const StateId> ends);

 private:
  Peers& peers_;
  std::vector<StateId> ids_;
  std::vector<std::uint16_t> ranks_;  ///< Empty for a rank on its own.
};

}  // namespace kiln::explorer
