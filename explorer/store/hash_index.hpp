#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

namespace kiln::explorer {

/// Finds the 32-bit id of a value that is kept elsewhere. Threads may share it. A lookup that
/// succeeds, as most do, takes no lock and writes nothing. Additions lock one of many shards, each
/// an open-addressed table, so growth stops nobody else.
class HashIndex {
 public:
  HashIndex();

  /// The id for which `matches` holds, or else the one that `create` returns, under the lock.
  template <typename Matches, typename Create>
  std::uint32_t findOrAdd(std::uint64_t hash, const Matches& matches, const Create& create) {
    const std::size_t number = hash >> (64 - kShardBits);
    const std::uint32_t tag = static_cast<std::uint32_t>(hash >> (32 - kShardBits)) | 1;
    std::uint64_t content = 0;
    tables_[number].load(std::memory_order_acquire)->probe(tag, matches, content);
    if (content != 0) return static_cast<std::uint32_t>(content);

    Shard& shard = shards_[number];
    const std::scoped_lock lock(shard.mutex);
    if (shard.size * 4 >= shard.table->buckets.size() * 3) grow(number);
    Bucket& bucket = shard.table->probe(tag, matches, content);
    if (content == 0) {
      content = std::uint64_t{tag} << 32 | create();
      bucket.store(content, std::memory_order_release);
      ++shard.size;
    }
    return static_cast<std::uint32_t>(content);
  }

  // These two are for a time when no other thread uses the index.
  /// Frees the tables that have been outgrown, which a lookup may have been reading until now.
  void reclaim();
  std::size_t bytes() const;

 private:
  static constexpr unsigned kShardBits = 6;
  static constexpr std::size_t kShards = std::size_t{1} << kShardBits;

  /// Bits of the hash, enough to place the entry again, and then the id. 0 if it is empty.
  using Bucket = std::atomic<std::uint64_t>;

  struct Table {
    std::vector<Bucket> buckets;

    /// The bucket that matches or else the first empty one, with what it held.
    template <typename Matches>
    Bucket& probe(std::uint32_t tag, const Matches& matches, std::uint64_t& content) {
      const std::size_t size = buckets.size();
      for (std::size_t index = (tag * size) >> 32;; index = index + 1 == size ? 0 : index + 1) {
        content = buckets[index].load(std::memory_order_acquire);
        if (content == 0 ||
            (content >> 32 == tag && matches(static_cast<std::uint32_t>(content)))) {
          return buckets[index];
        }
      }
    }
  };

  struct alignas(64) Shard {
    std::mutex mutex;
    std::size_t size = 0;
    std::unique_ptr<Table> table;
    std::vector<std::unique_ptr<Table>> outgrown;
  };

  void grow(std::size_t number);

  /// Apart from the shards, whose cache lines the writers pass about.
  std::array<std::atomic<Table*>, kShards> tables_;
  std::array<Shard, kShards> shards_;
};

}  // namespace kiln::explorer
