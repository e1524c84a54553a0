#pragma once

#include <cstdint>

namespace kiln {

/// An index into `Sources::files`.
using FileId = std::uint32_t;
constexpr FileId kNoFile = ~FileId{0};

/// A range of bytes in a file. Literate files keep their offsets: a span is in the file as written.
struct Span {
  FileId file = kNoFile;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  bool operator==(const Span&) const = default;
};

}  // namespace kiln
