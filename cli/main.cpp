#include <string>
#include <vector>

#include "cli/commands/dispatch.hpp"
#include "cli/load/embedded.hpp"

int main(int argc, char** argv) {
  return kiln::cli::dispatch({KILN_VERSION, {kiln::bundledFiles(), kiln::bundledPackages()}},
                             {argv, argv + argc});
}
