#include "rewriter/term/chunks.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>
#include <utility>

#include "rewriter/term/memory.hpp"

namespace kiln {

char* ChunkSupply::take() {
  if (next_ == end_) addSlab();
  taken_ += kChunkBytes;
  return std::exchange(next_, next_ + kChunkBytes);
}

void ChunkSupply::addSlab() {
  if (taken_ < bytesInSmallPages_) {
    next_ = reinterpret_cast<char*>(allocateUnpooled(kChunkBytes));
    end_ = next_ + kChunkBytes;
    return;
  }
  // Slabs grow with the heap, so they are few, and little address space lies idle.
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  const std::size_t bytes = std::max<std::size_t>(taken_ / 8 / kHugePage, 4) * kHugePage;
  void* slab = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (slab == MAP_FAILED) throw std::bad_alloc();
  madvise(slab, bytes, MADV_HUGEPAGE);
  next_ = static_cast<char*>(slab);
  end_ = next_ + bytes;
}

}  // namespace kiln
