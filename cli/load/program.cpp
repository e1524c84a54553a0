#include <fmt/core.h>

#include "cli/load/workspace.hpp"

namespace kiln::cli {
namespace {

constexpr std::string_view kProgramVariable = "PGM";

void assignVariable(Definition& definition, Machine& machine, const std::string& assignment,
                    VariableValues& values) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) {
    throw UsageError(fmt::format("-c: expected NAME=VALUE, but found `{}`", assignment));
  }
  const std::string name = assignment.substr(0, equals);
  if (!definition.variableSort(name)) {
    throw UsageError(fmt::format("-c: the configuration has no variable ${}", name));
  }
  Sources& sources = definition.sources();
  const FileId text = sources.add("-c" + name, assignment.substr(equals + 1));
  values[name] = definition.parseVariable(machine, name, sources.whole(text));
}

}  // namespace

void ProgramFlags::declare(Flags& flags) {
  flags.argument("PROGRAM", path, "A file, or - for standard input").required = false;
  declareOptions(flags);
}

void ProgramFlags::declareOptions(Flags& flags) {
  definition.declare(flags);
  flags.texts("-c", "NAME=VALUE", variables, "The value of $NAME in the configuration");
  flags.toggle("--allow-shell", allowShell, "Let the rules run commands with #system");
}

std::vector<std::string> ProgramFlags::optionWords() const {
  std::vector<std::string> words;
  const auto add = [&](const char* flag, const std::string& value) {
    if (!value.empty()) words.insert(words.end(), {flag, value});
  };
  add("-d", definition.name);
  add("--main-module", definition.mainModule);
  add("--syntax-module", definition.syntaxModule);
  add("--md-selector", definition.markdownSelector);
  add("--backend", definition.backend);
  for (const std::string& folder : definition.includeFolders) add("-I", folder);
  for (const std::string& assignment : variables) add("-c", assignment);
  if (allowShell) words.emplace_back("--allow-shell");
  return words;
}

Span readProgram(Definition& definition, const std::string& path) {
  Sources& sources = definition.sources();
  return sources.whole(sources.read(path));
}

VariableValues readVariables(Definition& definition, Machine& machine, const ProgramFlags& flags) {
  VariableValues values;
  for (const std::string& assignment : flags.variables) {
    assignVariable(definition, machine, assignment, values);
  }
  return values;
}

void startProgram(Definition& definition, Machine& machine, const ProgramFlags& flags) {
  VariableValues values = readVariables(definition, machine, flags);
  const std::string name(kProgramVariable);
  const bool wantsProgram = definition.variableSort(name) && !values.contains(name);
  if (wantsProgram && flags.path.empty()) throw UsageError("no PROGRAM was given");
  if (!wantsProgram && !flags.path.empty()) {
    throw UsageError(fmt::format(
        "there is no place for {}: {}", flags.path,
        values.contains(name) ? "-cPGM gives the program"
                              : "the configuration has no $PGM; write `<k> $PGM:Sort </k>` in it"));
  }
  if (wantsProgram) {
    const Span text = readProgram(definition, flags.path);
    values[name] = blamingProgram([&] { return definition.parseProgram(machine, text); });
  }
  definition.initialize(machine, values);
}

}  // namespace kiln::cli
