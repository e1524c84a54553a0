// Why a rule does not apply: the first cell, subterm, sort or condition that fails, with the
// values.
#pragma once

#include <optional>
#include <string>

#include "rewriter/system/callers.hpp"
#include "semantics/definition.hpp"

namespace kiln::explorer {

struct Mismatch {
  /// How many parts of the rule did match: the more, the nearer it came.
  std::size_t progress = 0;
  std::string reason;
  Owned subject;            ///< The subterm that failed; `kAbsent` for a condition.
  bool isSortTest = false;  ///< Whether it is a condition on a sort, as those of strictness are.
  std::string repair;       ///< Where the failure has a usual cause.
};

class MismatchFinder {
 public:
  /// Slots of the machine beyond those of the layout hold the arguments of a call.
  MismatchFinder(const Definition& definition, Machine& machine);

  /// Nothing if the rule's reads and conditions match the machine's slots as they are focused.
  std::optional<Mismatch> find(const Rule& rule) const;

 private:
  const Definition& definition_;
  Machine& machine_;
  Callers effects_;
};

/// Those of the functions that act on the world outside, and so must not be evaluated again.
Callers callersOfEffects(const System& system);

/// Notes for the nearest of some rules that fail, the nearest first, one for each sentence.
std::vector<Note> nearestNotes(const Definition& definition,
                               std::vector<std::pair<const Rule*, Mismatch>>& failures);

}  // namespace kiln::explorer
