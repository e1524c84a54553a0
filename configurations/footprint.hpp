// What each step reads and writes beyond its own thread, worked out from its rule.
#pragma once

#include <vector>

#include "configurations/layout.hpp"

namespace kiln {

/// A use of a shared slot: one outside the threads that some step writes.
struct Access {
  enum class Extent : std::uint8_t {
    Whole,
    Key,   ///< One entry of a Map or a Set, whether or not it is there.
    Keys,  ///< The entries under the keys of another Map or Set.
  };

  SlotId slot = 0;
  bool writes = false;
  Extent extent = Extent::Whole;
  Pattern key;  ///< Over the variables of the rule.
};

/// A query that matches whenever its step does, and also when only shared slots hold the step
/// back. It has a result for each access with a key, in their order.
struct Probe {
  Rule query;
  std::vector<Access> accesses;
};

struct Footprint {
  /// The first asks only about the thread's own slots. Each later one finds the keys that come
  /// from the entries of those before it. None, if the step uses no shared slot.
  std::vector<Probe> probes;
  std::vector<SlotId> changes;
  /// The slots to which it only adds entries under fresh names. That is no access: no other
  /// thread can have the key.
  std::vector<SlotId> allocations;
  /// For each other thread that it matches, a rule that reads the focus as it reads that thread.
  std::vector<Rule> partners;
  bool spawns = false;
  bool ends = false;
};

using SlotSet = std::vector<bool>;

class Footprints {
 public:
  Footprints(const CellLayout& layout, const System& system);

  const Footprint& operator[](RuleId step) const { return steps_[step]; }
  bool isShared(SlotId slot) const { return shared_[slot]; }
  /// Whether a step finds an entry of this slot only if it can make the key.
  bool isKeyed(SlotId slot) const { return keyed_[slot]; }
  /// The slots that a rule and its functions read. A field stands for that field of any thread.
  SlotSet slotsRead(const Rule& rule) const;

 private:
  class Builder;

  void findFunctionReads();
  void addCalledReads(const Pattern& pattern, SlotSet& slots) const;
  void addFieldsRead(const Rule& rule, const Pattern& threads, SlotSet& slots) const;

  const CellLayout& layout_;
  const System& system_;
  SlotSet shared_;
  SlotSet keyed_;
  std::vector<SlotSet> functionReads_;  ///< Empty for a function that reads none.
  std::vector<Footprint> steps_;
};

}  // namespace kiln
