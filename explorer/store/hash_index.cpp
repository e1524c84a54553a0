#include "explorer/store/hash_index.hpp"

#include <utility>

namespace kiln::explorer {

HashIndex::HashIndex() {
  constexpr std::size_t kFirstSize = 16;
  for (std::size_t number = 0; number < kShards; ++number) {
    shards_[number].table = std::make_unique<Table>(std::vector<Bucket>(kFirstSize));
    tables_[number] = shards_[number].table.get();
  }
}

void HashIndex::grow(std::size_t number) {
  Shard& shard = shards_[number];
  auto larger = std::make_unique<Table>(std::vector<Bucket>(shard.table->buckets.size() * 2));
  for (const Bucket& bucket : shard.table->buckets) {
    const std::uint64_t content = bucket.load(std::memory_order_relaxed);
    if (content == 0) continue;
    std::uint64_t none = 0;
    const auto never = [](std::uint32_t) { return false; };
    larger->probe(content >> 32, never, none).store(content, std::memory_order_relaxed);
  }
  shard.outgrown.push_back(std::move(shard.table));
  shard.table = std::move(larger);
  tables_[number].store(shard.table.get(), std::memory_order_release);
}

void HashIndex::reclaim() {
  for (Shard& shard : shards_) shard.outgrown.clear();
}

std::size_t HashIndex::bytes() const {
  std::size_t total = 0;
  for (const Shard& shard : shards_) total += shard.table->buckets.size() * sizeof(Bucket);
  return total;
}

}  // namespace kiln::explorer
