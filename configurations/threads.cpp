#include "configurations/threads.hpp"

#include <algorithm>

#include "rewriter/collections/collections.hpp"

namespace kiln {
namespace {

Owned withFocus(const CellLayout& layout, Owned others, std::span<const Term> slots) {
  const ThreadSlots& threads = *layout.threads;
  const Owned thread =
      makeNode(layout[threads.cell].symbol, slots.subspan(threads.firstField, threads.fieldCount));
  return maps::insert(std::move(others), slots[threads.id], thread);
}

}  // namespace

std::optional<ThreadId> focusedThread(const CellLayout& layout, std::span<const Term> slots) {
  if (!layout.threads || slots[layout.threads->id].is(kAbsent)) return std::nullopt;
  return slots[layout.threads->id].smallValue();
}

std::vector<ThreadId> threadIds(const CellLayout& layout, std::span<const Term> slots) {
  std::vector<ThreadId> ids;
  if (!layout.threads) return ids;
  for (const Entry& entry : maps::entries(slots[layout.threads->others])) {
    ids.push_back(entry.key.smallValue());
  }
  if (const auto focused = focusedThread(layout, slots)) ids.push_back(*focused);
  std::ranges::sort(ids);
  return ids;
}

void unfocus(const CellLayout& layout, Machine& machine) {
  if (!focusedThread(layout, machine.slots())) return;
  const ThreadSlots& threads = *layout.threads;
  Owned others = machine.takeSlot(threads.others);
  machine.setSlot(threads.others, withFocus(layout, std::move(others), machine.slots()));
  machine.takeSlot(threads.id);
  for (SlotId field = 0; field < threads.fieldCount; ++field) {
    machine.takeSlot(threads.firstField + field);
  }
}

bool focus(const CellLayout& layout, Machine& machine, ThreadId thread) {
  if (!layout.threads) return false;
  if (focusedThread(layout, machine.slots()) == thread) return true;
  const ThreadSlots& threads = *layout.threads;
  const Term id = Term::small(thread);
  const Owned record(maps::find(machine.slot(threads.others), id));
  if (record->is(kAbsent)) return false;
  unfocus(layout, machine);
  machine.setSlot(threads.others, maps::erase(machine.takeSlot(threads.others), id));
  machine.setSlot(threads.id, Owned(id));
  for (SlotId field = 0; field < threads.fieldCount; ++field) {
    machine.setSlot(threads.firstField + field, Owned(record.get()[field]));
  }
  return true;
}

Owned allThreads(const CellLayout& layout, std::span<const Term> slots) {
  Owned others(slots[layout.threads->others]);
  return focusedThread(layout, slots) ? withFocus(layout, std::move(others), slots) : others;
}

}  // namespace kiln
