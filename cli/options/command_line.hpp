#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "cli/commands/command.hpp"

namespace kiln::cli {

/// Finds the command that the first word names, and fills its flags from the rest. Returns null
/// once it has printed the help or the version instead. Throws `UsageError`.
Command* parseCommandLine(const CommandHelp& tool, const std::string& version,
                          std::span<const std::unique_ptr<Command>> commands,
                          std::vector<std::string> words);

/// The same for a program that is a single command. Returns whether to run it.
bool parseCommandLine(Command& command, const std::string& version, std::vector<std::string> words);

}  // namespace kiln::cli
