#include <fmt/core.h>

#include <cerrno>
#include <cstring>

#include "cli/commands/command.hpp"
#include "cli/debug/debugger.hpp"
#include "cli/debug/line_reader.hpp"
#include "cli/process/files.hpp"
#include "cli/process/limits.hpp"
#include "cli/report/console.hpp"
#include "rewriter/term/errors.hpp"

namespace kiln::cli {
namespace {

class DebugCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"debug",
            "Step through a run, forwards and backwards",
            {"kiln debug race.kool", "kiln debug --replay lost-update.json race.kool",
             "printf 'break line 7\\ncontinue\\nprint env\\n' | kiln debug -d imp.k sum.imp"}};
  }

  void declare(Flags& flags) override {
    flags.text("--input", "FILE", input_,
               "What the program reads; standard input has the commands");
    flags.text("--replay", "FILE", replay_, "Follow a schedule that `search` or `check` saved");
    program_.declare(flags);
    limits_.declare(flags);
  }

  int run(Workspace& workspace) override {
    if (program_.path == "-")
      throw UsageError("standard input has the commands, so the program must be a file");
    std::optional<Watchdog> starting(std::in_place, limits_);
    Definition& definition = workspace.load(program_);
    const std::unique_ptr<Host> host =
        workspace.makeHost(program_, {.live = false, .input = programInput()});
    Machine machine(definition.engine(), *host);
    startProgram(definition, machine, program_);
    Debugger debugger(definition, machine, *host, program_.path,
                      limits_.depth.value_or(Scheduler::kNoLimit));
    if (!replay_.empty()) debugger.load(replay_);
    starting.reset();
    debugger.where();
    return converse(debugger);
  }

 private:
  std::string programInput() const {
    if (input_.empty()) return {};
    if (auto text = readFile(input_)) return *std::move(text);
    throw UsageError(fmt::format("cannot read {}: {}", input_, std::strerror(errno)));
  }

  /// A mistake ends only its own command, but a script that made one does not succeed.
  int converse(Debugger& debugger) const {
    const LineReader reader;
    int worst = status::kSuccess;
    std::string last;
    while (std::optional<std::string> line = reader.read("(kiln) ")) {
      if (!line->empty() || !reader.isInteractive()) last = *std::move(line);
      const Watchdog watchdog(limits_);
      try {
        if (!debugger.execute(last)) break;
      } catch (const UsageError& error) {
        printDiagnostic(fmt::format("error: {}\n", error.what()));
        worst = std::max(worst, status::kMisuse);
      } catch (const SourceError& error) {
        printDiagnostic(error.what());
        worst = std::max(worst, status::kMisuse);
      } catch (const LimitError& error) {
        printIncomplete(Watchdog::reason(error));
        worst = status::kIncomplete;
      }
    }
    return reader.isInteractive() ? status::kSuccess : worst;
  }

  ProgramFlags program_;
  LimitFlags limits_;
  std::string input_;
  std::string replay_;
};

}  // namespace

std::unique_ptr<Command> makeDebugCommand() { return std::make_unique<DebugCommand>(); }

}  // namespace kiln::cli
