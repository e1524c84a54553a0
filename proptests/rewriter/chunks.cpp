#include "rewriter/term/chunks.hpp"

#include <gtest/gtest.h>

#include <cstring>
#include <string>
#include <vector>

#include "proptests/rewriter/elements.hpp"
#include "proptests/rewriter/leaks.hpp"

namespace kiln::proptests {
namespace {

TEST(Chunks, KeepTheirContentsAsSeparateStringsDo) {
  forAll([] {
    const LeaksAllowed chunksAreNeverReturned;
    ChunkSupply supply(below(4) * kChunkBytes);
    std::vector<char*> chunks;
    std::vector<std::string> plain;
    // A first slab has 512.
    for (std::uint64_t left = oneIn(8) ? 510 + below(10) : below(8); left != 0; --left) {
      plain.emplace_back(kChunkBytes, static_cast<char>(below(256)));
      chunks.push_back(supply.take());
      std::memcpy(chunks.back(), plain.back().data(), kChunkBytes);
    }
    for (std::size_t index = 0; index < chunks.size(); ++index) {
      require(std::string_view(chunks[index], kChunkBytes) == plain[index]);
    }
  });
}

}  // namespace
}  // namespace kiln::proptests
