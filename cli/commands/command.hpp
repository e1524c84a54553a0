#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/options/flags.hpp"
#include "cli/status.hpp"

namespace kiln::cli {

class Workspace;

struct CommandHelp {
  std::string name;
  std::string summary;
  /// Whole command lines.
  std::vector<std::string> examples;
};

/// A command keeps the values of its flags as members.
class Command {
 public:
  virtual ~Command() = default;

  virtual CommandHelp help() const = 0;
  virtual void declare(Flags& flags) = 0;
  /// Runs on a large stack and returns the exit status. Its caller reports what it throws:
  /// `UsageError`, `ProgramError`, `SourceError`, `EvaluationError` and `LimitError`.
  virtual int run(Workspace& workspace) = 0;
};

std::unique_ptr<Command> makeRunCommand();
std::unique_ptr<Command> makeSearchCommand();
std::unique_ptr<Command> makeCheckCommand();
std::unique_ptr<Command> makePropCommand();
std::unique_ptr<Command> makeParseCommand();
std::unique_ptr<Command> makeCompileCommand();
std::unique_ptr<Command> makeTestCommand();
std::unique_ptr<Command> makeDebugCommand();
std::unique_ptr<Command> makeCompletionCommand();
std::unique_ptr<Command> makeManualCommand();

/// In the order in which the help lists them.
std::vector<std::unique_ptr<Command>> allCommands();

}  // namespace kiln::cli
