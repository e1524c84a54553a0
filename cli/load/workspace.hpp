// From the flags that name a definition and a program to the things themselves.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/options/flags.hpp"
#include "cli/status.hpp"
#include "rewriter/builtins/host.hpp"
#include "semantics/definition.hpp"

namespace kiln::cli {

struct DefinitionFlags {
  /// A file or a bundled name. If it is empty, the program's extension is the name.
  std::string name;
  std::string mainModule;
  std::string syntaxModule;
  std::vector<std::string> includeFolders;
  std::string markdownSelector = "k";
  /// `bytecode`, `native` or, if it is empty, native code where that is at hand.
  std::string backend;

  /// `-d` and the rest.
  void declare(Flags& flags);
  /// The rest alone.
  void declareOptions(Flags& flags);
};

struct ProgramFlags {
  DefinitionFlags definition;
  /// `-` is standard input. It may be empty if the configuration has no `$PGM`.
  std::string path;
  std::vector<std::string> variables;  ///< Each `NAME=VALUE`.
  bool allowShell = false;

  /// `PROGRAM`, and then the options.
  void declare(Flags& flags);
  /// `-c`, `--allow-shell` and the definition's flags.
  void declareOptions(Flags& flags);
  /// Words that give another process the same options.
  std::vector<std::string> optionWords() const;
};

/// Holds the definition beyond the end of a command, so that what it throws can be put in words.
class Workspace {
 public:
  explicit Workspace(std::span<const EmbeddedFile> bundled) : bundled_(bundled) {}

  /// Through the cache, and on the chosen back end.
  Definition& load(const DefinitionFlags& flags, std::string_view programPath = {});
  Definition& load(const ProgramFlags& flags) { return load(flags.definition, flags.path); }

  /// A host, connected to the loaded definition, for a machine that runs this program.
  std::unique_ptr<Host> makeHost(const ProgramFlags& flags, HostOptions options = {});

  /// Null until one is loaded.
  const Definition* definition() const { return definition_.get(); }
  std::span<const EmbeddedFile> bundled() const { return bundled_; }

 private:
  std::span<const EmbeddedFile> bundled_;
  std::unique_ptr<Definition> definition_;
};

/// Adds a file, or standard input for `-`, to the definition's sources.
Span readProgram(Definition& definition, const std::string& path);

/// Calls `parse`, and makes a fault in the text that it reads a `ProgramError`.
template <typename Parse>
auto blamingProgram(Parse parse) {
  try {
    return parse();
  } catch (const SourceError& error) {
    throw ProgramError(error.what());
  }
}

/// Parses the program and the `-c` values, and sets the machine to the initial configuration. A
/// program that does not parse is a `ProgramError`.
void startProgram(Definition& definition, Machine& machine, const ProgramFlags& flags);

}  // namespace kiln::cli
