#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kiln::cli {

/// Bytes by key, on disk, for this build of kiln alone. Any number of processes may share a folder.
/// It never fails: an entry that is damaged, or that could not be written, is missing.
class Cache {
 public:
  static constexpr std::uint64_t kDefaultCapacity = std::uint64_t{512} << 20;

  /// With no folder it keeps nothing. Beyond its capacity in bytes it drops its oldest entries.
  explicit Cache(std::string folder, std::uint64_t capacity = kDefaultCapacity)
      : folder_(std::move(folder)), capacity_(capacity) {}
  /// In `$KILN_CACHE`, or else `$XDG_CACHE_HOME/kiln`, or else `$HOME/.cache/kiln`.
  static Cache ofUser();

  std::optional<std::string> find(std::string_view key) const;
  void store(std::string_view key, std::string content) const;

 private:
  std::string pathOf(std::string_view key) const;
  void trim() const;

  std::string folder_;
  std::uint64_t capacity_;
};

}  // namespace kiln::cli
