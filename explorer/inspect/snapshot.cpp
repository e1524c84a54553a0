#include "explorer/inspect/snapshot.hpp"

#include "rewriter/collections/collections.hpp"

namespace kiln::explorer {

Snapshot Snapshot::of(const Machine& machine) {
  return {Row(machine.slots().begin(), machine.slots().end()), machine.nextName()};
}

void Snapshot::restore(Machine& machine) const {
  for (SlotId slot = 0; slot < slots.size(); ++slot) machine.setSlot(slot, slots[slot]);
  machine.setNextName(nextName);
}

Term Snapshot::computation(const CellLayout& layout, std::optional<ThreadId> thread) const {
  const std::optional<SlotId> control = layout.controlSlot();
  if (!control || (layout.threads && !thread)) return kAbsent;
  if (!layout.threads || slots[layout.threads->id]->is(Term::small(*thread)))
    return slots[*control];
  const Term other = maps::find(slots[layout.threads->others], Term::small(*thread));
  return other.is(kAbsent) ? kAbsent : other[*control - layout.threads->firstField];
}

}  // namespace kiln::explorer
