#include "cli/options/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "cli/report/console.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln::cli {
namespace {

/// CLI11's help, without its notes on how often each option may be given.
class PlainFormatter : public CLI::Formatter {
 public:
  PlainFormatter() {
    column_width(30);
    label("OPTIONS", "FLAGS");
    label("SUBCOMMAND", "COMMAND");
    label("Positionals", "Arguments");
  }
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_option_text().empty() ? "" : " " + option->get_option_text();
  }
};

void describe(CLI::App& app, const CommandHelp& help) {
  std::string footer = "Examples:";
  for (const std::string& example : help.examples) footer += "\n  " + example;
  app.name(help.name)->description(help.summary)->footer(help.examples.empty() ? "" : footer);
  app.formatter(std::make_shared<PlainFormatter>());
  app.set_help_flag("-h,--help", "Print this help");
}

void addFlag(CLI::App& app, const Flag& flag) {
  CLI::Option* option = app.add_option(
      flag.names,
      [flag](const CLI::results_t& words) {
        try {
          for (const std::string& word : words) flag.accept(word);
        } catch (const UsageError& error) {
          throw UsageError(flag.names.substr(flag.names.rfind(',') + 1) + ": " + error.what());
        }
        return true;
      },
      flag.help);
  option->option_text(flag.valueName)->group(flag.group)->required(flag.required);
  if (flag.kind == Flag::Kind::Switch) option->expected(0)->disable_flag_override();
  if (option->nonpositional()) {
    option->multi_option_policy(flag.kind == Flag::Kind::RepeatedValue
                                    ? CLI::MultiOptionPolicy::TakeAll
                                    : CLI::MultiOptionPolicy::TakeLast);
  } else if (flag.kind == Flag::Kind::RepeatedValue) {
    option->expected(-1)->allow_extra_args();
  }
}

void addCommand(CLI::App& app, Command& command) {
  describe(app, command.help());
  Flags flags;
  command.declare(flags);
  for (const Flag& flag : flags.all()) addFlag(app, flag);
  app.allow_extras();
}

[[noreturn]] void refuseWord(std::string message, const std::string& word,
                             const std::vector<std::string>& known, const std::string& caller) {
  const std::string guess = suggest(word, {known.begin(), known.end()});
  message += " `" + word + "`; " + (guess.empty() ? "see `" + caller + " --help`" : guess);
  throw UsageError(message);
}

void refuseExtras(const CLI::App& app, const std::string& caller) {
  std::vector<std::string> extras = app.remaining();
  std::erase(extras, "--");
  if (extras.empty()) return;
  const auto flag =
      std::ranges::find_if(extras, [](const std::string& word) { return word.starts_with('-'); });
  if (const CLI::Option* program = app.get_option_no_throw("PROGRAM");
      flag == extras.end() && program != nullptr && !program->results().empty()) {
    const std::string& first = program->results()[0];
    if (first.ends_with(".k") || first.ends_with(".md"))
      throw UsageError("the definition goes after -d: write `" + caller + " -d " + first + " " +
                       extras[0] + "`");
  }
  if (flag == extras.end()) refuseWord("unexpected argument", extras[0], {}, caller);
  std::vector<std::string> known;
  for (const CLI::Option* option : app.get_options()) {
    for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
  }
  refuseWord("unknown flag", flag->substr(0, flag->find('=')), known, caller);
}

/// Returns false if it has printed the help or the version.
bool parse(CLI::App& app, const std::string& caller, std::vector<std::string> words) {
  std::ranges::reverse(words);
  try {
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    printResult(app.help());
    return false;
  } catch (const CLI::CallForVersion& version) {
    printResult(version.what() + std::string("\n"));
    return false;
  } catch (const CLI::ParseError& error) {
    refuseExtras(app, caller);
    throw UsageError(error.what() + ("; see `" + caller + " --help`"));
  }
  refuseExtras(app, caller);
  return true;
}

}  // namespace

Command* parseCommandLine(const CommandHelp& tool, const std::string& version,
                          std::span<const std::unique_ptr<Command>> commands,
                          std::vector<std::string> words) {
  if (!words.empty() && words[0] == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  CLI::App app;
  describe(app, tool);
  app.set_version_flag("--version", version, "Print the version");
  std::vector<std::string> names;
  for (const std::unique_ptr<Command>& command : commands) {
    const CommandHelp help = command->help();
    if (!words.empty() && words[0] == help.name) {
      CLI::App chosen;
      addCommand(chosen, *command);
      chosen.name(tool.name + " " + help.name);
      words.erase(words.begin());
      return parse(chosen, chosen.get_name(), std::move(words)) ? command.get() : nullptr;
    }
    app.add_subcommand(help.name, help.summary)->group("Commands");
    names.push_back(help.name);
  }
  if (words.empty()) {
    printDiagnostic(app.help());
    throw UsageError("no command was given");
  }
  if (!words[0].starts_with('-')) refuseWord("unknown command", words[0], names, tool.name);
  if (words[0] == "-h" || words[0] == "--help" || words[0] == "--version") {
    parse(app, tool.name, {words[0]});
    return nullptr;
  }
  refuseWord("expected a command before", words[0], {"--help", "--version"}, tool.name);
}

bool parseCommandLine(Command& command, const std::string& version,
                      std::vector<std::string> words) {
  CLI::App app;
  app.set_version_flag("--version", version, "Print the version");
  addCommand(app, command);
  return parse(app, app.get_name(), std::move(words));
}

}  // namespace kiln::cli
