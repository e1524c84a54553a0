#include <string>
#include <vector>

#include "cli/commands/dispatch.hpp"

namespace kiln {
std::span<const EmbeddedFile> bundledFiles();
}  // namespace kiln

int main(int argc, char** argv) {
  return kiln::cli::dispatch({KILN_VERSION, kiln::bundledFiles()}, {argv, argv + argc});
}
