#pragma once

#include <string>
#include <vector>

#include "explorer/store/state_id.hpp"

namespace kiln::explorer {

/// Bytes for each rank, or from each.
using Parcels = std::vector<std::string>;

/// All that a search asks of MPI. Only the thread that made the search calls it.
class Network {
 public:
  virtual ~Network() = default;

  virtual Rank rank() const = 0;
  virtual Rank size() const = 0;
  /// Every rank calls it. Each parcel goes to its rank, and is replaced by the one that came from
  /// there. If that cannot be done the process ends.
  virtual void exchange(Parcels& parcels) noexcept = 0;

  /// Every rank calls it, and gets the words of rank 0.
  std::string broadcast(const std::string& words = {}) {
    Parcels parcels(size(), words);
    exchange(parcels);
    return std::move(parcels[0]);
  }
  /// The last call of rank 0. The others, who wait for a broadcast, get one with no words.
  void dismiss() { broadcast(); }
};

}  // namespace kiln::explorer
