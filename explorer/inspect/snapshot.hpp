#pragma once

#include <optional>

#include "configurations/canonical.hpp"
#include "configurations/threads.hpp"

namespace kiln::explorer {

/// A machine's state. It shares its terms with the machine, so it costs a word a slot.
struct Snapshot {
  Row slots;
  std::uint64_t nextName = 0;

  static Snapshot of(const Machine& machine);
  void restore(Machine& machine) const;

  std::vector<Term> terms() const { return {slots.begin(), slots.end()}; }
  /// The <k> of a thread, or the only one; `kAbsent` if there is none.
  Term computation(const CellLayout& layout, std::optional<ThreadId> thread) const;
};

}  // namespace kiln::explorer
