#include <string>
#include <vector>

#include "cli/commands/dispatch.hpp"

namespace kiln {
std::span<const EmbeddedFile> bundledFiles();
std::span<const EmbeddedFile> bundledPackages();
}  // namespace kiln

int main(int argc, char** argv) {
  return kiln::cli::dispatch({KILN_VERSION, {kiln::bundledFiles(), kiln::bundledPackages()}},
                             {argv, argv + argc});
}
