// To find where a rule fails, the engine matches more and more of it, with wildcards for the rest.
// So the explanation comes from the matcher that ran the program, whatever the pattern's theory.
#pragma once

#include <map>
#include <vector>

#include "configurations/variables.hpp"
#include "rewriter/system/system.hpp"

namespace kiln::explorer {

/// A rule's left side as a row of *parts*: the nodes of its patterns, each before its children,
/// then its conditions. A collection that must be searched is one part with all that is in it.
class Unveiling {
 public:
  struct Part {
    const Pattern* pattern = nullptr;  ///< Null for a condition.
    SlotId slot = 0;
    const Condition* condition = nullptr;
  };

  /// The slot `first` is tried first; then each map after the cells that give its keys.
  Unveiling(const Signature& signature, const Rule& rule, std::optional<SlotId> first);
  Unveiling(const Unveiling&) = delete;
  Unveiling& operator=(const Unveiling&) = delete;

  const std::vector<Part>& parts() const { return parts_; }
  /// The variable that stands for a part of a pattern while it is hidden.
  VariableId wildcardOf(std::size_t part) const {
    return firstWildcard_ + static_cast<VariableId>(part);
  }
  /// A query for the first `count` parts. Its results are the variables that it binds.
  Rule query(std::size_t count) const;

 private:
  bool knowsKeys(const Pattern& pattern) const;
  void addParts(const Pattern& pattern, SlotId slot, SortId sort);
  Pattern unveil(const Pattern& pattern, std::size_t count) const;

  const Signature& signature_;
  std::vector<SlotPattern> reads_;
  std::vector<Condition> conditions_;
  VariableId firstWildcard_;
  VariableSet bound_;
  std::vector<Part> parts_;
  std::map<const Pattern*, std::pair<std::size_t, SortId>>
      hideable_;  ///< Its part, and its wildcard's sort.
};

}  // namespace kiln::explorer
