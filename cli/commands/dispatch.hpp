#pragma once

#include <string>
#include <vector>

#include "cli/load/bundled.hpp"

namespace kiln::cli {

class Job;

/// What the executable adds to this library.
struct Build {
  std::string version;
  Bundle bundle;
  Job* job = nullptr;  ///< If this process is one of several.
};

/// Runs the command line, whose first word is the program's name, and reports any error. Returns
/// the exit status.
int dispatch(const Build& build, std::vector<std::string> words);

}  // namespace kiln::cli
