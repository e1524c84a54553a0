#include "configurations/canonical.hpp"

#include <algorithm>

namespace kiln {

Canonicaliser::Canonicaliser(const CellLayout& layout, const NameTable& names, CanonicalForm form)
    : layout_(layout), form_(form), renaming_(names) {
  form_.renames = form_.renames && names.any();
  if (form_.renames && form_.dropsGarbage) heapSlots_ = layout.heapSlots();
  const auto isThreads = [&](SlotId slot) {
    return layout.threads && (slot == layout.threads->others || layout.threads->owns(slot));
  };
  std::erase_if(heapSlots_, isThreads);
  for (SlotId slot = 0; slot < layout.slots.size(); ++slot) {
    if (!isThreads(slot) && std::ranges::count(heapSlots_, slot) == 0) rootSlots_.push_back(slot);
  }
}

void Canonicaliser::apply(Row& row, ThreadId firstNew) {
  heaps_.clear();
  for (const SlotId slot : heapSlots_) heaps_.push_back(row[slot]);
  if (layout_.threads) {
    listThreads(row[layout_.threads->others]);
    if (form_.threads == ThreadNumbering::Recycle) recycleNumbers(firstNew);
    if (form_.threads == ThreadNumbering::Sort) sortThreads();
  }
  if (form_.renames) renameAll(row);
  if (layout_.threads) writeThreads(row);
}

void Canonicaliser::listThreads(Term threads) {
  threads_.clear();
  trie::forEach(threads, [&](Term number, Term thread) {
    threads_.push_back({number.smallValue(), number.smallValue(), Owned(thread)});
  });
  std::ranges::sort(threads_, {}, &Thread::before);
}

void Canonicaliser::recycleNumbers(ThreadId firstNew) {
  const auto newcomers = std::ranges::lower_bound(threads_, firstNew, {}, &Thread::before);
  if (newcomers == threads_.end()) return;
  auto survivor = threads_.begin();
  ThreadId free = 0;
  for (auto thread = newcomers; thread != threads_.end(); ++thread) {
    for (; survivor != newcomers && survivor->before == free; ++survivor) ++free;
    thread->after = free++;
  }
  std::ranges::sort(threads_, {}, &Thread::after);
}

void Canonicaliser::sortThreads() {
  if (threads_.size() > 1) {
    renaming_.restart();
    for (Thread& thread : threads_) thread.rank.first = blindHashOf(thread.term);
  }
  const auto order = [](const Thread& thread) { return std::pair(thread.rank, thread.before); };
  std::ranges::sort(threads_, {}, order);
  const auto ties = [&](std::size_t index, std::size_t other) {
    return other < threads_.size() && threads_[other].rank.first == threads_[index].rank.first;
  };
  // Threads that look alike are told apart by what they reach.
  for (std::size_t index = 0; form_.renames && index < threads_.size(); ++index) {
    if (!ties(index, index - 1) && !ties(index, index + 1)) continue;
    Thread& thread = threads_[index];
    renaming_.restart(heaps_);
    renaming_.addRoot(thread.term);
    renaming_.finish();
    thread.rank.second = renaming_.hash(thread.term) ^ renaming_.hashEntries();
  }
  std::ranges::sort(threads_, {}, order);
  ThreadId number = 0;
  for (Thread& thread : threads_) thread.after = number++;
}

std::uint64_t Canonicaliser::blindHashOf(Term thread) {
  constexpr std::size_t kKnownHashes = 1024;
  if (!thread.isPinned()) return renaming_.hash(thread);
  knownHashes_.resize(kKnownHashes, {kAbsent, 0});
  auto& known = knownHashes_[hashOf(thread) % kKnownHashes];
  if (!known.first.is(thread)) known = {thread, renaming_.hash(thread)};
  return known.second;
}

void Canonicaliser::renameAll(Row& row) {
  // The renaming borrows from the old values until it is done.
  const Row old = row;
  renaming_.restart(heaps_);
  for (const SlotId slot : rootSlots_) renaming_.addRoot(old[slot]);
  for (const Thread& thread : threads_) renaming_.addRoot(thread.term);
  renaming_.finish();
  for (const SlotId slot : rootSlots_) row[slot] = renaming_.rename(old[slot]);
  for (Thread& thread : threads_) thread.term = renaming_.rename(thread.term);
  for (std::size_t heap = 0; heap < heapSlots_.size(); ++heap) {
    row[heapSlots_[heap]] = renaming_.renameHeap(heap);
  }
}

void Canonicaliser::writeThreads(Row& row) {
  entries_.clear();
  for (Thread& thread : threads_) {
    entries_.push_back({Term::small(thread.after), thread.term.take()});
  }
  const ThreadSlots& slots = *layout_.threads;
  row[slots.others] = Owned::adopt(trie::build(symbols::kMap, entries_.data(), entries_.size()));
  row[slots.nextId] = Owned(Term::small(threads_.empty() ? 0 : threads_.back().after + 1));
}

std::uint64_t Canonicaliser::blindHash(const Row& row) {
  renaming_.restart();
  std::uint64_t state = 0;
  for (const Owned& value : row) state = mixBits(state + renaming_.hash(value));
  return state;
}

}  // namespace kiln
