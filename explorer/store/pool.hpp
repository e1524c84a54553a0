#pragma once

#include <sys/mman.h>

#include <atomic>

#include "rewriter/term/errors.hpp"
#include "rewriter/term/region.hpp"

namespace kiln::explorer {

/// An array that only grows. Its items never move, and threads may claim them at the same time.
template <typename Item>
class Pool {
 public:
  explicit Pool(std::size_t capacity) : region_(capacity * sizeof(Item)) {
    // Lookups land anywhere, so with small pages most would miss the TLB. A small search never
    // gets as far as the large ones.
    constexpr std::size_t kInSmallPages = std::size_t{1} << 20;
    if (region_.size() > kInSmallPages) {
      madvise(region_.begin() + kInSmallPages, region_.size() - kInSmallPages, MADV_HUGEPAGE);
    }
  }

  /// The index of the first of `count` zeroed items.
  std::uint32_t claim(std::size_t count = 1) {
    std::size_t first = size();
    do {
      if ((first + count) * sizeof(Item) > region_.size()) {
        throw LimitError("the store of states is full");
      }
    } while (!size_.compare_exchange_weak(first, first + count, std::memory_order_relaxed));
    return static_cast<std::uint32_t>(first);
  }

  std::size_t size() const { return size_.load(std::memory_order_relaxed); }
  std::size_t bytes() const { return size() * sizeof(Item); }
  Item& operator[](std::size_t index) const {
    return reinterpret_cast<Item*>(region_.begin())[index];
  }
  bool holds(const void* address) const { return offsetOf(address) < region_.size(); }
  std::uint32_t indexOf(const void* item) const { return offsetOf(item) / sizeof(Item); }

 private:
  std::size_t offsetOf(const void* address) const {
    return reinterpret_cast<std::size_t>(address) - reinterpret_cast<std::size_t>(region_.begin());
  }

  Region region_;
  /// On a cache line of its own: every reader needs the region.
  alignas(64) std::atomic<std::size_t> size_ = 0;
};

}  // namespace kiln::explorer
