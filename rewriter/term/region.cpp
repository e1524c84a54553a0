#include "rewriter/term/region.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <new>

namespace kiln {

Region::Region(std::size_t wantedBytes) : size_(wantedBytes) {
  constexpr std::size_t kLeastBytes = std::size_t{4} << 20;
  // Under a cap on address space, most of it must be left to the terms.
  rlimit cap{};
  if (getrlimit(RLIMIT_AS, &cap) == 0) {
    while (size_ > kLeastBytes && size_ > cap.rlim_cur / 8) size_ /= 2;
  }
  for (; size_ >= std::min(kLeastBytes, wantedBytes); size_ /= 2) {
    void* memory = mmap(nullptr, size_, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (memory != MAP_FAILED) {
      begin_ = static_cast<char*>(memory);
      return;
    }
  }
  throw std::bad_alloc();
}

Region::~Region() { munmap(begin_, size_); }

}  // namespace kiln
