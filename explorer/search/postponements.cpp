#include "explorer/search/postponements.hpp"

#include <bit>
#include <utility>

namespace kiln::explorer {
namespace {

/// A longer way to a state that leaves out no thread is taken for a cycle.
constexpr unsigned kLongestPostponement = 512;

/// Follows the pointers from one state, and goes from rank to rank with them.
struct Walk {
  StateRef start;
  StateRef at;
  /// Where it was when its length was last a power of two: Brent's way to notice a cycle early.
  StateRef mark;
  unsigned length = 0;
};

}  // namespace

StateRef Postponements::onwardsFrom(StateId state) const {
  if (state >= ids_.size()) return {};
  return {ids_[state], ranks_.empty() ? Rank{0} : ranks_[state]};
}

void Postponements::setOnwards(StateId state, StateRef successor) {
  if (state >= ids_.size()) ids_.resize(std::size_t{state} + 1, kNoState);
  ids_[state] = successor.id;
  if (peers_.isAlone()) return;
  ranks_.resize(ids_.size());
  ranks_[state] = static_cast<std::uint16_t>(successor.rank);
}

std::vector<StateId> Postponements::findTrapped(StateId first, std::span<const StateId> ends) {
  const Rank here = peers_.rank();
  std::vector<StateId> trapped;
  Parcels leaving(peers_.size());
  const auto follow = [&](Walk walk) {
    while (walk.length < kLongestPostponement && walk.at.rank == here) {
      walk.at = onwardsFrom(walk.at.id);
      if (walk.at.id >= ends[walk.at.rank]) return;
      walk.length = walk.at == walk.mark ? kLongestPostponement : walk.length + 1;
      if (std::has_single_bit(walk.length)) walk.mark = walk.at;
    }
    const Rank next = walk.length < kLongestPostponement ? walk.at.rank : walk.start.rank;
    next == here ? trapped.push_back(walk.start.id) : putPlain(leaving[next], walk);
  };
  for (StateId state = first; state < ids_.size(); ++state) {
    follow({{state, here}, {state, here}, {state, here}});
  }
  while (peers_.trade(leaving)) {
    for (const std::string& parcel : std::exchange(leaving, Parcels(peers_.size()))) {
      for (ByteReader walks(parcel); !walks.atEnd();) follow(walks.plain<Walk>());
    }
  }
  return trapped;
}

}  // namespace kiln::explorer
