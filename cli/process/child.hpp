#pragma once

#include <string>
#include <vector>

namespace kiln::cli {

/// This very executable, even if its file has since been replaced.
constexpr const char* kOwnExecutable = "/proc/self/exe";

struct ChildResult {
  int status = 0;  ///< 128 plus the number of the signal, if one ended it.
  std::string output;
  std::string errors;
};

/// Runs a program, with no shell, on the file `inputPath` as its input. Throws `UsageError` if it
/// cannot be started. Any number of threads may call it at once.
ChildResult runChild(std::vector<std::string> words, const std::string& inputPath = "/dev/null");

}  // namespace kiln::cli
