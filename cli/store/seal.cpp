#include "cli/store/seal.hpp"

#include <unistd.h>

#include <array>

#include "rewriter/term/compare.hpp"

namespace kiln::cli {
namespace {

/// Its last character is the version of the format.
constexpr std::array<char, 8> kMagic = {'k', 'i', 'l', 'n', 'p', 'a', 'k', '1'};

struct Trailer {
  std::uint64_t size = 0;
  std::uint64_t checksum = 0;
  std::array<char, 8> magic = kMagic;
};

bool readAt(int descriptor, void* target, std::size_t size, std::size_t offset) {
  return pread(descriptor, target, size, static_cast<off_t>(offset)) == static_cast<ssize_t>(size);
}

}  // namespace

std::string sealed(std::string content) {
  const Trailer trailer{content.size(), hashBytes(content.data(), content.size())};
  content.append(reinterpret_cast<const char*>(&trailer), sizeof trailer);
  return content;
}

std::optional<std::string> readSealed(int descriptor) {
  Trailer trailer;
  const off_t end = lseek(descriptor, -static_cast<off_t>(sizeof trailer), SEEK_END);
  if (end < 0 || !readAt(descriptor, &trailer, sizeof trailer, end) || trailer.magic != kMagic ||
      trailer.size > static_cast<std::uint64_t>(end)) {
    return std::nullopt;
  }
  std::string content(trailer.size, '\0');
  if (!readAt(descriptor, content.data(), content.size(), end - trailer.size) ||
      hashBytes(content.data(), content.size()) != trailer.checksum) {
    return std::nullopt;
  }
  return content;
}

}  // namespace kiln::cli
