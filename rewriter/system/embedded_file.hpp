#pragma once

#include <span>
#include <string_view>

namespace kiln {

/// A file that `kiln_embed` (cmake/Embed.cmake) built into the binary.
struct EmbeddedFile {
  std::string_view path;
  std::string_view text;
};

}  // namespace kiln
