// Sees through a rule's use of a Map or Set slot to the entries that it concerns.
#pragma once

#include <optional>

#include "configurations/footprint.hpp"

namespace kiln {

struct TableUse {
  /// The entries on the left side, each with the access that it amounts to.
  std::vector<std::pair<const Pattern*, Access>> matched;
  /// Lookups, tests and updates.
  std::vector<Access> others;
  /// The pattern that joins entries, to build smaller left sides with; and the variable for the
  /// rest.
  const Pattern* join = nullptr;
  const Pattern* remainder = nullptr;
};

/// Nothing, if the rule may depend on entries whose keys it does not name.
std::optional<TableUse> tableUse(const Signature& signature, const Rule& rule, SlotId slot);

}  // namespace kiln
