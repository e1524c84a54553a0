// The memory that free lists are cut from. It is never returned to the system.
#pragma once

#include <cstddef>

namespace kiln {

constexpr std::size_t kChunkBytes = std::size_t{16} << 10;

/// Hands out chunks. Lookups in a large heap land anywhere, and with small pages most would miss
/// the TLB. So once the heap is large, chunks come from slabs that ask for huge pages.
class ChunkSupply {
 public:
  explicit constexpr ChunkSupply(std::size_t bytesInSmallPages = std::size_t{16} << 20)
      : bytesInSmallPages_(bytesInSmallPages) {}

  char* take();

 private:
  void addSlab();

  std::size_t bytesInSmallPages_;
  std::size_t taken_ = 0;
  char* next_ = nullptr;
  char* end_ = nullptr;
};

}  // namespace kiln
