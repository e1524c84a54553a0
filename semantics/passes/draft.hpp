#pragma once

#include <functional>
#include <string>
#include <vector>

#include "rewriter/system/system.hpp"

namespace kiln {

/// A kernel rule in the making. Its variables' numbers may have gaps.
struct Draft {
  Rule rule;
  std::vector<std::string> names;  ///< By variable; empty for those that have none.

  Pattern addVariable(SortId sort, std::string name = {});
  /// How often each variable occurs anywhere in the rule.
  std::vector<unsigned> countUses() const;
  /// Drops the writes that change nothing, then the reads that neither test nor bind anything.
  void dropIdleSlots(const Signature& signature, const std::vector<SortId>& slotSorts);
  /// Numbers the variables from 0, in the order of their first occurrences.
  void renumber();
};

void forEachVariable(const Pattern& pattern, const std::function<void(const Pattern&)>& visit);

/// The pattern for a slot among a rule's reads or writes, or null.
Pattern* findSlot(std::vector<SlotPattern>& slots, SlotId slot);

/// Whether the right side only rebuilds what the left side matched.
bool rebuilds(const Pattern& left, const Pattern& right);

}  // namespace kiln
