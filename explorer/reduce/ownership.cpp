#include "explorer/reduce/ownership.hpp"

#include <algorithm>

namespace kiln::explorer {

Ownership::Ownership(const Model& model) : model_(model), walker_(model.names()) {
  const CellLayout& layout = model.layout();
  if (!layout.threads) return;
  const std::vector<SlotId> heaps = layout.heapSlots();
  for (SlotId slot = 0; slot < layout.slots.size(); ++slot) {
    if (layout.threads->owns(slot) || slot == layout.threads->others) continue;
    if (std::ranges::count(heaps, slot) != 0) {
      heaps_.push_back(slot);
    } else {
      (model.plan().footprints().isKeyed(slot) ? keyedSlots_ : openSlots_).push_back(slot);
    }
  }
}

void Ownership::compute(std::span<const Term> slots) {
  reachers_.clear();
  if (!model_.names().any()) return;
  for (const SlotId slot : openSlots_) pending_.push_back(slots[slot]);
  // The keys of such a slot are given to no one.
  for (const SlotId slot : keyedSlots_) {
    trie::forEach(slots[slot], [&](Term, Term value) { pending_.push_back(value); });
  }
  spread(slots, kEveryThread);

  const ThreadSlots& threads = *model_.layout().threads;
  trie::forEach(slots[threads.others], [&](Term number, Term thread) {
    pending_.push_back(thread);
    spread(slots, bitOf(number.smallValue()));
  });
  if (const auto focused = focusedThread(model_.layout(), slots)) {
    const auto fields = slots.subspan(threads.firstField, threads.fieldCount);
    pending_.assign(fields.begin(), fields.end());
    spread(slots, bitOf(*focused));
  }
}

void Ownership::spread(std::span<const Term> slots, ThreadSet threads) {
  const auto reach = [&](Term name) {
    ThreadSet& known = reachers_[name.bits];
    if ((threads & ~known) == 0) return;
    known |= threads;
    for (const SlotId heap : heaps_) pending_.push_back(trie::find(slots[heap], name));
  };
  walker_.restart();
  while (!pending_.empty()) {
    const Term next = pending_.back();
    pending_.pop_back();
    walker_.walk(next, reach);
  }
}

ThreadSet Ownership::reachers(Term key) {
  ThreadSet threads = kEveryThread;
  walker_.restart();
  walker_.walk(key, [&](Term name) {
    const auto found = reachers_.find(name.bits);
    threads &= found == reachers_.end() ? 0 : found->second;
  });
  return threads;
}

}  // namespace kiln::explorer
