// Bounds the work of built-in functions, which no count of steps does. It counts, and reads no
// clock, so the same work always meets the same end.
#pragma once

#include <cstdint>
#include <limits>
#include <utility>

namespace kiln {

/// What a thread may still do. Going beyond it throws `LimitError`.
struct Allowance {
  /// The size of any one string, integer or other blob.
  std::uint64_t blobBytes = std::numeric_limits<std::uint64_t>::max();
  /// Nodes that recursive walks may visit, as `checkStack` counts them.
  std::uint64_t visits = std::numeric_limits<std::uint64_t>::max();
};

[[gnu::tls_model("initial-exec")]] extern constinit thread_local Allowance allowance;

class ScopedAllowance {
 public:
  explicit ScopedAllowance(Allowance granted) : former_(std::exchange(allowance, granted)) {}
  ScopedAllowance(const ScopedAllowance&) = delete;
  ScopedAllowance& operator=(const ScopedAllowance&) = delete;
  ~ScopedAllowance() { allowance = former_; }

 private:
  Allowance former_;
};

}  // namespace kiln
