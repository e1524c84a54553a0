#pragma once

#include <deque>
#include <string>
#include <string_view>

#include "semantics/source/span.hpp"

namespace kiln {

struct SourceFile {
  std::string path;
  std::string text;
  bool embedded = false;  ///< Built into the binary, so `path` is not on disk.
};

/// Both count from 1; a column counts characters, not bytes.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

/// Every text that a span may point into. Adding a file moves none of the others.
struct Sources {
  std::deque<SourceFile> files;

  FileId add(std::string path, std::string text);
  /// Throws `SourceError` if the file cannot be read.
  FileId read(const std::string& path);

  Span whole(FileId file) const;
  std::string_view text(Span span) const;
  Position position(FileId file, std::uint32_t offset) const;
  /// `path:line:column`, or nothing for a span in no file.
  std::string describe(Span span) const;
};

}  // namespace kiln
