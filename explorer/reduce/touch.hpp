// Accesses, with their keys filled in for one thread in one configuration.
#pragma once

#include <vector>

#include "explorer/search/model.hpp"

namespace kiln::explorer {

struct Touch {
  RuleId step = 0;
  SlotId slot = 0;
  bool writes = false;
  Owned key;  ///< `kAbsent` for the whole slot.

  bool isWhole() const { return key->is(kAbsent); }
  bool overlaps(const Touch& other) const {
    return slot == other.slot && (isWhole() || other.isWhole() || equal(key, other.key));
  }
  bool conflictsWith(const Touch& other) const {
    return (writes || other.writes) && overlaps(other);
  }
};

using Touches = std::vector<Touch>;

/// What the focus would touch by any step that its own cells allow, whether or not the shared ones
/// do. Nothing else can enable, disable or change its next step.
void probe(const Model& model, Machine& machine, Touches& touches);

bool anyConflict(const Touches& left, const Touches& right);

}  // namespace kiln::explorer
