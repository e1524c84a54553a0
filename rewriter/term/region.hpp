#pragma once

#include <cstddef>

namespace kiln {

/// Address space whose pages take memory only once they are touched.
class Region {
 public:
  /// Settles for less where the system allows no more.
  explicit Region(std::size_t wantedBytes);
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;
  ~Region();

  char* begin() const { return begin_; }
  char* end() const { return begin_ + size_; }
  std::size_t size() const { return size_; }

 private:
  char* begin_ = nullptr;
  std::size_t size_;
};

}  // namespace kiln
