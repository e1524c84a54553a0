#include <fmt/core.h>

#include <algorithm>

#include "cli/commands/command.hpp"
#include "cli/report/console.hpp"

namespace kiln::cli {
namespace {

/// Its blanks are the commands, the cases for flags, and the cases for a flag's values.
constexpr std::string_view kScript = R"(_kiln() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}--help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _kiln kiln
)";

std::string replaced(std::string text, char from, char to) {
  std::ranges::replace(text, from, to);
  return text;
}

class CompletionCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"completion",
            "Print a script that completes commands and flags in bash",
            {"source <(kiln completion)"}};
  }

  void declare(Flags& /*flags*/) override {}

  int run(Workspace& /*workspace*/) override {
    std::string commands;
    std::string flagCases;
    std::string valueCases;
    for (const std::unique_ptr<Command>& command : allCommands()) {
      const std::string name = command->help().name;
      Flags flags;
      command->declare(flags);
      std::string names;
      for (const Flag& flag : flags.all()) {
        if (flag.group.empty() || !flag.names.starts_with('-')) continue;
        names += replaced(flag.names, ',', ' ') + ' ';
        if (flag.valueName.find('|') == std::string::npos) continue;
        valueCases += fmt::format("      '{} {}') words='{}' ;;\n", name, flag.names,
                                  replaced(flag.valueName, '|', ' '));
      }
      commands += name + ' ';
      flagCases += fmt::format("      {}) words='{}--help' ;;\n", name, names);
    }
    printResult(fmt::format(kScript, commands, flagCases, valueCases));
    return status::kSuccess;
  }
};

}  // namespace

std::unique_ptr<Command> makeCompletionCommand() { return std::make_unique<CompletionCommand>(); }

}  // namespace kiln::cli
