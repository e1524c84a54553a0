#include "rewriter/machine/memo_table.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "rewriter/term/memory.hpp"

namespace kiln {
namespace {

constexpr std::size_t kFirstCapacity = 64;
/// A table that reaches this many results starts again, so a long run's memory stays bounded.
constexpr std::size_t kMaxResults = std::size_t{1} << 22;

}  // namespace

void MemoTable::insert(std::span<const Term> row) {
  if (size_ == kMaxResults) clear();
  if (2 * size_ >= capacity_) grow(row.size());
  Term* place = &rows_[placeOf(row.first(row.size() - 1))];
  if (!place[row.size() - 1].is(kAbsent)) return;
  std::ranges::transform(row, place, [](Term term) { return retain(term); });
  ++size_;
}

void MemoTable::grow(std::size_t width) {
  capacity_ = std::max(kFirstCapacity, 2 * capacity_);
  shift_ = std::countl_zero(capacity_) + 1;
  const std::vector<Term> old = std::exchange(rows_, std::vector(capacity_ * width, kAbsent));
  for (std::size_t start = 0; start < old.size(); start += width) {
    const std::span row(&old[start], width);
    if (!row.back().is(kAbsent)) std::ranges::copy(row, &rows_[placeOf(row.first(width - 1))]);
  }
}

void MemoTable::clear() {
  for (const Term term : std::exchange(rows_, {})) release(term);
  capacity_ = 0;
  size_ = 0;
}

}  // namespace kiln
