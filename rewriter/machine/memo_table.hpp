#pragma once

#include <span>
#include <vector>

#include "rewriter/term/compare.hpp"

namespace kiln {

/// The results of one `memo` function, by open addressing. A row is the keys, then the value.
class MemoTable {
 public:
  MemoTable() = default;
  MemoTable(const MemoTable&) = delete;
  MemoTable& operator=(const MemoTable&) = delete;
  ~MemoTable() { clear(); }

  /// Borrowed, or `kAbsent`.
  Term find(std::span<const Term> keys) const {
    return rows_.empty() ? kAbsent : rows_[placeOf(keys) + keys.size()];
  }
  /// Borrows the row.
  void insert(std::span<const Term> row);
  void clear();

 private:
  /// The row that has these keys, or the empty one where they belong.
  std::size_t placeOf(std::span<const Term> keys) const {
    std::uint64_t hash = 0;
    for (const Term key : keys)
      hash = (hash + (key.isNode() ? hashOf(key) : key.bits)) * kMultiplier;
    for (std::size_t index = hash >> shift_;; index = (index + 1) & (capacity_ - 1)) {
      const Term* row = &rows_[index * (keys.size() + 1)];
      std::size_t same = 0;
      while (same < keys.size() && equal(row[same], keys[same])) ++same;
      if (same == keys.size() || row[keys.size()].is(kAbsent)) return row - rows_.data();
    }
  }
  void grow(std::size_t width);

  static constexpr std::uint64_t kMultiplier = 0x9e3779b97f4a7c15;

  std::vector<Term> rows_;
  std::size_t capacity_ = 0;
  unsigned shift_ = 0;
  std::size_t size_ = 0;
};

}  // namespace kiln
