#include "cli/commands/dispatch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>

#include "cli/compat/compat.hpp"
#include "cli/load/bundled.hpp"
#include "cli/load/workspace.hpp"
#include "cli/options/command_line.hpp"
#include "cli/process/limits.hpp"
#include "cli/report/console.hpp"
#include "cli/report/endings.hpp"
#include "rewriter/native/native.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/reflection.hpp"

namespace kiln::cli {
namespace {

CommandHelp toolHelp(const Build& build) {
  return {"kiln",
          fmt::format("Runs, explores and tests programs by a K definition of their language.\n"
                      "Bundled languages: {}",
                      listBundledLanguages(build.bundle.files)),
          {"kiln run hello.kool", "kiln search race.kool", "kiln run -d imp.k sum.imp",
           "kiln run --help"}};
}

/// A stand-alone interpreter runs its program when no command is named.
bool impliesRun(const std::vector<std::string>& words,
                const std::vector<std::unique_ptr<Command>>& commands) {
  if (words.empty()) return true;
  const std::string& first = words[0];
  return first != "help" && first != "-h" && first != "--help" && first != "--version" &&
         std::ranges::none_of(commands,
                              [&](auto& command) { return command->help().name == first; });
}

int runWords(const Build& build, std::vector<std::string> words, Workspace& workspace) {
  const std::string version = "kiln " + build.version;
  if (!words.empty()) words.erase(words.begin());
  const std::vector<std::unique_ptr<Command>> commands = allCommands();
  if (workspace.isStandAlone() && impliesRun(words, commands)) words.insert(words.begin(), "run");
  Command* command = parseCommandLine(toolHelp(build), version, commands, std::move(words));
  return command != nullptr ? command->run(workspace) : status::kSuccess;
}

std::string errorLine(const std::exception& error) {
  return fmt::format("kiln: error: {}\n", error.what());
}

int reportLimit(const std::exception& error) {
  printIncomplete(Watchdog::reason(error));
  return status::kIncomplete;
}

/// Puts the exception that is being handled in words, and returns its exit status.
int reportException(const Workspace& workspace) {
  Watchdog::stop();
  try {
    throw;
  } catch (const UsageError& error) {
    printDiagnostic(errorLine(error));
  } catch (const NativeError& error) {
    // Ctrl-C reaches the compiler too.
    if (Watchdog::tripped()) return reportLimit(error);
    printDiagnostic(errorLine(error));
  } catch (const IncludedFileError& error) {
    printDiagnostic(error.what());
    return status::kFailure;
  } catch (const SourceError& error) {
    printDiagnostic(error.what());
  } catch (const ProgramError& error) {
    printDiagnostic(error.what());
    return status::kFailure;
  } catch (const EvaluationError& error) {
    printDiagnostic(explainFailedCall(workspace.definition(), error));
    return status::kFailure;
  } catch (const LimitError& error) {
    return reportLimit(error);
  } catch (const std::bad_alloc& error) {
    return reportLimit(error);
  } catch (const std::exception& error) {
    printDiagnostic(fmt::format("kiln: internal error: {}\n", error.what()));
  }
  return status::kMisuse;
}

/// Runs one of K's commands, which have K's statuses for errors.
int runCompat(const Build& build, Command& command, const std::vector<std::string>& words,
              Workspace& workspace) {
  try {
    const std::vector<std::string> kept = dropTuningFlags({words.begin() + 1, words.end()});
    return parseCommandLine(command, "kiln " + build.version, kept) ? command.run(workspace)
                                                                    : status::kSuccess;
  } catch (const UsageError&) {
    reportException(workspace);
    return status::kFailure;
  } catch (const std::exception&) {
    return reportException(workspace) == status::kIncomplete ? status::kIncomplete : kKErrorStatus;
  }
}

}  // namespace

std::vector<std::unique_ptr<Command>> allCommands() {
  std::vector<std::unique_ptr<Command>> commands;
  commands.push_back(makeRunCommand());
  commands.push_back(makeSearchCommand());
  commands.push_back(makeCheckCommand());
  commands.push_back(makePropCommand());
  commands.push_back(makeParseCommand());
  commands.push_back(makeCompileCommand());
  commands.push_back(makeTestCommand());
  commands.push_back(makeDebugCommand());
  commands.push_back(makeCompletionCommand());
  commands.push_back(makeManualCommand());
  return commands;
}

int dispatch(const Build& build, std::vector<std::string> words) {
  int exitStatus = status::kSuccess;
  // A file that outgrows `ulimit -f` is then an error to report, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  Workspace workspace(build.bundle, build.job);
  onLargeStack([&] {
    try {
      const std::unique_ptr<Command> compat = findCompatCommand(words.empty() ? "" : words[0]);
      exitStatus = compat ? runCompat(build, *compat, words, workspace)
                          : runWords(build, std::move(words), workspace);
    } catch (const std::exception&) {
      exitStatus = reportException(workspace);
    }
  });
  return exitStatus;
}

}  // namespace kiln::cli
