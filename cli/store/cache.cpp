#include "cli/store/cache.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <span>
#include <vector>

#include "cli/process/files.hpp"
#include "cli/store/seal.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln::cli {
namespace {

namespace fs = std::filesystem;

/// In the name of every file that the cache makes. It removes no others.
constexpr std::string_view kMark = ".kiln-entry";

/// The executable's notes, among which the linker puts a hash of all its code.
std::string_view buildIdentity() {
  static const std::string identity = [] {
    std::string notes;
    dl_iterate_phdr(
        [](dl_phdr_info* executable, std::size_t, void* found) {
          for (const auto& segment : std::span(executable->dlpi_phdr, executable->dlpi_phnum)) {
            if (segment.p_type != PT_NOTE) continue;
            static_cast<std::string*>(found)->append(
                reinterpret_cast<const char*>(executable->dlpi_addr + segment.p_vaddr),
                segment.p_memsz);
          }
          return 1;
        },
        &notes);
    return notes;
  }();
  return identity;
}

std::uint64_t hashOfText(std::string_view text) { return hashBytes(text.data(), text.size()); }

}  // namespace

Cache Cache::ofUser() {
  if (const char* chosen = std::getenv("KILN_CACHE")) return Cache(chosen);
  const char* caches = std::getenv("XDG_CACHE_HOME");
  if (caches != nullptr && *caches == '/') return Cache(fmt::format("{}/kiln", caches));
  const char* home = std::getenv("HOME");
  return Cache(home != nullptr && *home == '/' ? fmt::format("{}/.cache/kiln", home) : "");
}

std::string Cache::pathOf(std::string_view key) const {
  return fmt::format("{}/{:016x}-{:016x}{}", folder_, hashOfText(buildIdentity()), hashOfText(key),
                     kMark);
}

std::optional<std::string> Cache::find(std::string_view key) const {
  if (folder_.empty()) return std::nullopt;
  const Descriptor file(open(pathOf(key).c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  // An entry may be machine code, so another user's is not trusted.
  struct stat facts {};
  if (fstat(file.number(), &facts) != 0 || facts.st_uid != geteuid()) return std::nullopt;
  return readSealed(file.number());
}

void Cache::store(std::string_view key, std::string content) const {
  if (folder_.empty()) return;
  std::error_code ignored;
  fs::create_directories(folder_, ignored);
  if (replaceFile(pathOf(key), sealed(std::move(content)), S_IRUSR | S_IWUSR)) trim();
}

void Cache::trim() const {
  struct Entry {
    std::time_t seconds;
    long nanoseconds;
    std::uint64_t size;
    fs::path path;
  };
  std::vector<Entry> entries;
  std::error_code error;
  for (fs::directory_iterator file(folder_, error); file != fs::end(file); file.increment(error)) {
    struct stat facts {};
    if (file->path().filename().string().find(kMark) != std::string::npos &&
        stat(file->path().c_str(), &facts) == 0) {
      entries.push_back({facts.st_mtim.tv_sec, facts.st_mtim.tv_nsec,
                         static_cast<std::uint64_t>(facts.st_size), file->path()});
    }
  }
  std::ranges::sort(entries, std::greater(),
                    [](const Entry& entry) { return std::pair(entry.seconds, entry.nanoseconds); });
  std::uint64_t newer = 0;
  for (const Entry& entry : entries) {
    newer += entry.size;
    if (newer > capacity_) fs::remove(entry.path, error);
  }
}

}  // namespace kiln::cli
