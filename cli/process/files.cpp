#include "cli/process/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

namespace kiln::cli {

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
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
  return readToEnd(Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC)).number());
}

bool isFile(const std::string& path) {
  struct stat facts {};
  return stat(path.c_str(), &facts) == 0 && !S_ISDIR(facts.st_mode);
}

}  // namespace kiln::cli
