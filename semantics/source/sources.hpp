#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "semantics/source/span.hpp"

namespace kiln {

struct SourceFile {
  std::string path;
  std::string text;
  bool embedded = false;  ///< Built into the binary, so `path` is not on disk.
  std::string code;       ///< Of a literate file: `text` with all but its chosen blocks blanked.
};

/// Both count from 1; a column counts characters, not bytes.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

/// Every text that a span may point into. Adding a file moves none of the others.
struct Sources {
  std::deque<SourceFile> files;
  /// Paths where `requires` looked in vain: a file that appears at one changes the definition.
  std::vector<std::string> absent;

  FileId add(std::string path, std::string text);
  /// Decodes the bytes as `read` does.
  FileId addSaved(const std::string& path, std::string_view bytes);
  /// Decodes the file, or standard input for `-`. Throws `SourceError` if it is not readable text.
  FileId read(const std::string& path);

  Span whole(FileId file) const;
  std::string_view text(Span span) const;
  /// The same without the prose of a literate file.
  std::string_view code(Span span) const;
  Position position(FileId file, std::uint32_t offset) const;
  /// `path:line:column`, or nothing for a span in no file.
  std::string describe(Span span) const;
};

}  // namespace kiln
