#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "cli/report/console.hpp"

namespace kiln::cli {
namespace {

constexpr std::string_view kOpening = R"(.TH KILN 1
.SH NAME
kiln \- run, explore and test programs by a K definition of their language
.SH SYNOPSIS
.B kiln
.I COMMAND
.RI [ FLAGS "] [" PROGRAM ]
.SH DESCRIPTION
kiln compiles a language definition written in K to a rewriting machine.
The flag \fB\-d\fR names the definition; without it, the program's extension names a bundled one.
Standard output carries results only.
A definition is code: its rules can read and write files.
.SH COMMANDS
)";

constexpr std::string_view kClosing = R"(.SH EXIT STATUS
.IP 0
The run finished, the search completed, or the property holds.
.IP 1
The program does not parse, is stuck or is in deadlock, or the property is refuted.
The value of an exit cell passes through.
.IP 2
Wrong usage, an unreadable file, or an error in the definition.
.IP 3
A limit or an interrupt ended the work.
.SH ENVIRONMENT
.IP KILN_CACHE
The folder for compiled definitions; by default kiln in XDG_CACHE_HOME or ~/.cache.
If it is empty, nothing is kept.
.IP KILN_CXX
The C++ compiler for native code.
.IP NO_COLOR
Turns colour off.
)";

/// As one line of text, whatever it starts with.
std::string roffLine(std::string_view text) {
  std::string line = "\\&";
  for (const char letter : text) {
    if (letter == '\'') {
      line += "\\(aq";
    } else {
      if (letter == '-' || letter == '\\') line += '\\';
      line += letter;
    }
  }
  return line + '\n';
}

std::string describeCommand(Command& command) {
  const CommandHelp help = command.help();
  std::string text = fmt::format(".SS kiln {}\n{}", help.name, roffLine(help.summary + "."));
  Flags flags;
  command.declare(flags);
  for (const Flag& flag : flags.all()) {
    if (flag.group.empty()) continue;
    const std::string usage = flag.names + (flag.valueName.empty() ? "" : " " + flag.valueName);
    text += fmt::format(".TP\n.B {}{}", roffLine(usage), roffLine(flag.help));
  }
  text += ".PP\n.EX\n";
  for (const std::string& example : help.examples) text += roffLine(example);
  return text + ".EE\n";
}

class ManualCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"manual", "Print the manual page", {"kiln manual | man -l -"}};
  }

  void declare(Flags& /*flags*/) override {}

  int run(Workspace& /*workspace*/) override {
    std::string text(kOpening);
    for (const std::unique_ptr<Command>& command : allCommands()) text += describeCommand(*command);
    printResult(text.append(kClosing));
    return status::kSuccess;
  }
};

}  // namespace

std::unique_ptr<Command> makeManualCommand() { return std::make_unique<ManualCommand>(); }

}  // namespace kiln::cli
