#include "cli/process/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "cli/status.hpp"

namespace kiln::cli {

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

TemporaryFolder::TemporaryFolder() {
  std::error_code error;
  path_ = std::filesystem::temp_directory_path(error) / "kiln-XXXXXX";
  if (error || mkdtemp(path_.data()) == nullptr) {
    throw UsageError("cannot make a temporary folder; set TMPDIR to a folder that can be written");
  }
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::optional<std::string> readToEnd(int descriptor) {
  constexpr std::size_t kLeastBytes = 1 << 12;
  struct stat facts {};
  if (fstat(descriptor, &facts) != 0) return std::nullopt;
  std::string text(std::max<std::size_t>(kLeastBytes, facts.st_size + 1), '\0');
  std::size_t size = 0;
  while (const ssize_t count = read(descriptor, text.data() + size, text.size() - size)) {
    if (count < 0) return std::nullopt;
    size += count;
    if (size == text.size()) text.resize(2 * size);
  }
  text.resize(size);
  return text;
}

std::optional<std::string> readFile(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  return file.number() < 0 ? std::nullopt : readToEnd(file.number());
}

bool writeAll(int descriptor, std::string_view bytes) {
  if (descriptor < 0) return false;
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0) return false;
    bytes.remove_prefix(count);
  }
  return true;
}

bool replaceFile(const std::string& path, std::string_view bytes, unsigned permissions) {
  std::string draft = path + ".XXXXXX";
  const Descriptor file(mkostemp(draft.data(), O_CLOEXEC));
  if (file.number() < 0) return false;
  if (writeAll(file.number(), bytes) && fchmod(file.number(), permissions) == 0 &&
      std::rename(draft.c_str(), path.c_str()) == 0) {
    return true;
  }
  const int failure = errno;
  unlink(draft.c_str());
  errno = failure;
  return false;
}

bool isFile(const std::string& path) {
  struct stat facts {};
  return stat(path.c_str(), &facts) == 0 && !S_ISDIR(facts.st_mode);
}

}  // namespace kiln::cli
