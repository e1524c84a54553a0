#include "rewriter/match/occurrences.hpp"

#include <algorithm>

namespace kiln {

OccurrenceId Occurrences::intern(const Occurrence& occurrence) {
  const auto [entry, added] = numbers_.try_emplace(occurrence, OccurrenceId(all_.size()));
  if (added) {
    all_.push_back(occurrence);
    local_.push_back(
        occurrence.kind == Kind::Local ||
        std::ranges::any_of(occurrence.operands, [&](OccurrenceId id) { return isLocal(id); }));
  }
  return entry->second;
}

bool Occurrences::dependsOn(OccurrenceId id, OccurrenceId other) const {
  // An occurrence is numbered after all that it depends on.
  if (id <= other) return false;
  return std::ranges::any_of((*this)[id].operands, [&](OccurrenceId operand) {
    return operand == other || dependsOn(operand, other);
  });
}

bool Occurrences::isLocal(OccurrenceId id) const { return local_[static_cast<std::size_t>(id)]; }

bool Occurrences::isWithin(OccurrenceId id, OccurrenceId outer) const {
  while (id > outer) {
    id = (*this)[id].owner;
    if (id == outer) return true;
  }
  return false;
}

}  // namespace kiln
