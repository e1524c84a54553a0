// Random rule systems, with slots that their rules are likely to match. Call these within `forAll`.
#pragma once

#include "proptests/rewriter/vocabulary.hpp"
#include "rewriter/term/owned.hpp"

namespace kiln::proptests {

using Slots = std::vector<Owned>;

struct RandomSystem {
  /// Mostly of this theme, sometimes mixed with a second.
  explicit RandomSystem(Theme theme);

  Slots drawSlots() const;
  /// Arguments for the function `subject`, whose equations may overlap and may leave gaps.
  Slots drawArguments() const;
  /// The steps' left sides, as queries whose results are all their variables.
  std::vector<Rule> queries;

  /// Steps may fail, by making a Map with one key twice. They may go on for ever, and grow fast.
  System system;
  std::vector<Theme> themes;
};

}  // namespace kiln::proptests
