// From the flags that name a definition and a program to the things themselves.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "cli/load/bundled.hpp"
#include "cli/options/flags.hpp"
#include "cli/status.hpp"
#include "cli/store/cache.hpp"
#include "cli/store/package.hpp"
#include "rewriter/builtins/host.hpp"
#include "semantics/definition.hpp"

namespace kiln::cli {

class Job;

struct DefinitionFlags {
  /// A file or a bundled name. If it is empty, the program's extension is the name.
  std::string name;
  std::string mainModule;
  std::string syntaxModule;
  std::vector<std::string> includeFolders;
  std::string markdownSelector = "k";
  /// `bytecode`, `native` or, if it is empty, native code where that is at hand.
  std::string backend;
  /// Where the compiler's work may be kept for other builds of kiln to reuse.
  std::string nativeFolder;

  /// `-d` and the rest.
  void declare(Flags& flags);
  /// The rest alone.
  void declareOptions(Flags& flags);
  /// Whether the flags ask for the definition as its author wrote it.
  bool isPlain() const {
    return mainModule.empty() && syntaxModule.empty() && markdownSelector == "k";
  }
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
  explicit Workspace(Bundle bundle, Job* job = nullptr);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  /// From a package or the cache where it can, and on the chosen back end.
  Definition& load(const DefinitionFlags& flags, std::string_view programPath = {});
  Definition& load(const ProgramFlags& flags) { return load(flags.definition, flags.path); }

  /// A host, connected to the loaded definition, for a machine that runs this program.
  std::unique_ptr<Host> makeHost(const ProgramFlags& flags, HostOptions options = {});

  /// Null until one is loaded.
  const Definition* definition() const { return definition_.get(); }
  /// The loaded definition as a package, which lives as long as the workspace.
  Package package();
  std::span<const EmbeddedFile> bundled() const { return files_; }
  /// Whether this is an interpreter that `kiln compile` wrote, with a language of its own.
  bool isStandAlone() const { return own_.has_value(); }
  /// Null unless this process is one of several.
  Job* job() const { return job_; }

 private:
  void loadOwn(const DefinitionFlags& flags);
  void loadNamed(const DefinitionFlags& flags, std::string_view programPath);
  void chooseBackend(const DefinitionFlags& flags);
  std::string_view keep(std::string bytes) { return kept_.emplace_back(std::move(bytes)); }

  std::vector<EmbeddedFile> files_;
  std::span<const EmbeddedFile> packages_;
  Job* job_;
  Cache cache_ = Cache::ofUser();
  std::deque<std::string> kept_;  ///< What the packages point into.
  std::optional<Package> own_;
  Package loaded_;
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

/// The values that `-c` gives.
VariableValues readVariables(Definition& definition, Machine& machine, const ProgramFlags& flags);

/// Parses the program and the `-c` values, and sets the machine to the initial configuration. A
/// program that does not parse is a `ProgramError`.
void startProgram(Definition& definition, Machine& machine, const ProgramFlags& flags);

}  // namespace kiln::cli
