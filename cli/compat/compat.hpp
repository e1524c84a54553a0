// The binary under K's names, with K's flags, output and exit statuses.
#pragma once

#include "cli/commands/command.hpp"

namespace kiln::cli {

/// K's status for a faulty definition or program, and for a function that has no value.
constexpr int kKErrorStatus = 113;

std::unique_ptr<Command> makeKompileCommand();
std::unique_ptr<Command> makeKdepCommand();
std::unique_ptr<Command> makeKrunCommand();

/// The command that a program of this path is, or null if its name is not one of K's.
std::unique_ptr<Command> findCompatCommand(std::string_view programPath);

/// The words without the flags that only tune K's own tools. Throws `UsageError` for a flag that
/// asks for something that kiln does not do.
std::vector<std::string> dropTuningFlags(const std::vector<std::string>& words);

}  // namespace kiln::cli
