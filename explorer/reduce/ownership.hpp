// Which threads can reach each name. No rule can make up a name, so a thread that cannot reach one
// cannot touch an entry whose key holds it, until a thread that can reach it lets it.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "explorer/search/model.hpp"

namespace kiln::explorer {

/// A bit for each thread. The last stands for all from that number up, and for `kNoThread`.
using ThreadSet = std::uint64_t;
constexpr ThreadId kLastThreadBit = 63;
constexpr ThreadSet kEveryThread = ~ThreadSet{0};

constexpr ThreadSet bitOf(ThreadId thread) {
  return ThreadSet{1} << (thread < 0 || thread > kLastThreadBit ? kLastThreadBit : thread);
}
constexpr bool isOnly(ThreadId thread, ThreadSet set) {
  return bitOf(thread) != bitOf(kLastThreadBit) && (set & ~bitOf(thread)) == 0;
}

class Ownership {
 public:
  explicit Ownership(const Model& model);

  /// The slots may have a focus.
  void compute(std::span<const Term> slots);
  /// The threads that could make this key. A name that is newer than the slots is reached by none.
  ThreadSet reachers(Term key);

 private:
  void spread(std::span<const Term> slots, ThreadSet threads);

  const Model& model_;
  NameWalker walker_;
  std::vector<SlotId> heaps_;
  std::vector<SlotId> keyedSlots_;
  std::vector<SlotId> openSlots_;
  boost::unordered_flat_map<std::uint64_t, ThreadSet> reachers_;
  std::vector<Term> pending_;
};

}  // namespace kiln::explorer
