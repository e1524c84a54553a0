#pragma once

#include <string>
#include <vector>

#include "rewriter/system/embedded_file.hpp"

namespace kiln::cli {

/// What the executable adds to this library.
struct Build {
  std::string version;
  std::span<const EmbeddedFile> bundled;
};

/// Runs the command line, whose first word is the program's name, and reports any error. Returns
/// the exit status.
int dispatch(const Build& build, std::vector<std::string> words);

}  // namespace kiln::cli
