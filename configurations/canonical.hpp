// One representative for configurations that no rule can tell apart: those that differ only in
// their names, their garbage and the hidden numbers of their threads.
//
// The result is always equivalent to the original. Equivalent configurations nearly always get the
// same result; where look-alike entries or threads tie, they may not, which costs only states.
#pragma once

#include <vector>

#include "configurations/renaming.hpp"
#include "configurations/threads.hpp"

namespace kiln {

/// A value for each slot of a machine.
using Row = std::vector<Owned>;

enum class ThreadNumbering : std::uint8_t {
  Keep,
  /// A thread keeps its number for life, and a new one takes the lowest that is free.
  Recycle,
  /// Threads are sorted by what they hold, so that like threads may stand for each other.
  Sort,
};

struct CanonicalForm {
  bool renames = true;
  bool dropsGarbage = true;  ///< Only when it renames.
  ThreadNumbering threads = ThreadNumbering::Sort;
};

/// Serves one thread of the process.
class Canonicaliser {
 public:
  struct Thread {
    ThreadId before = 0;
    ThreadId after = 0;
    Owned term;
    std::pair<std::uint64_t, std::uint64_t> rank;
  };

  Canonicaliser(const CellLayout& layout, const NameTable& names, CanonicalForm form);

  /// The row must have no focus. Threads numbered from `firstNew` count as new.
  void apply(Row& row, ThreadId firstNew = 0);
  /// The threads of the last row, in their new order.
  const std::vector<Thread>& threads() const { return threads_; }
  /// A hash of a row that sees no difference between names.
  std::uint64_t blindHash(const Row& row);

 private:
  void listThreads(Term threads);
  void recycleNumbers(ThreadId firstNew);
  void sortThreads();
  std::uint64_t blindHashOf(Term thread);
  void renameAll(Row& row);
  void writeThreads(Row& row);

  const CellLayout& layout_;
  CanonicalForm form_;
  Renaming renaming_;
  std::vector<SlotId> heapSlots_;  ///< Those that are collected.
  std::vector<SlotId> rootSlots_;
  std::vector<Term> heaps_;
  std::vector<Thread> threads_;
  std::vector<Entry> entries_;
  /// Of some pinned threads, which must outlive this.
  std::vector<std::pair<Term, std::uint64_t>> knownHashes_;
};

}  // namespace kiln
