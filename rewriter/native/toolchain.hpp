// The system's C++ compiler. It is started directly, with no shell.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace kiln {

using Command = std::vector<std::string>;

/// The program that `KILN_CXX` names, or else the first of `c++`, `g++` and `clang++` on the path.
/// Throws `NativeError` if there is none.
std::string findCompiler();

/// Runs the commands side by side, with their output in the log. Throws `NativeError`, with the
/// start of the log, unless all succeed.
void runAll(const std::vector<Command>& commands, const std::filesystem::path& log);

}  // namespace kiln
