#include <fmt/core.h>

#include "cli/compat/compat.hpp"
#include "cli/compat/kompiled.hpp"
#include "cli/process/limits.hpp"
#include "cli/report/console.hpp"

namespace kiln::cli {
namespace {

namespace fs = std::filesystem;

/// The flags that `kompile` and `kdep` share.
class DefinitionCommand : public Command {
 public:
  void declare(Flags& flags) override {
    flags.argument("DEFINITION", definition_.name, "A .k or .md file");
    flags.text("-o,--output-definition", "DIR", folder_, "Default: <name>-kompiled");
    flags.text("-d,--directory", "DIR", parent_, "Where to put <name>-kompiled");
    flags.text("--main-module", "NAME", definition_.mainModule,
               "Default: the file's name in capitals");
    flags.text("--syntax-module", "NAME", definition_.syntaxModule, "Default: <main>-SYNTAX");
    flags.texts("-I", "DIR", definition_.includeFolders, "Look here too for required files");
    flags.text("--md-selector", "TAGS", definition_.markdownSelector, "Default: k");
    flags.text("--backend", "llvm", backend_, "The concrete back end is the only one");
  }

 protected:
  fs::path folder() const {
    if (!folder_.empty()) return folder_;
    return fs::path(parent_) / (fs::path(definition_.name).stem().string() + "-kompiled");
  }

  DefinitionFlags definition_;
  std::string backend_ = "llvm";

 private:
  std::string folder_;
  std::string parent_ = ".";
};

class KompileCommand : public DefinitionCommand {
 public:
  CommandHelp help() const override {
    return {"kompile",
            "Check and compile a K definition for krun. Flags that tune K's back ends are ignored.",
            {"kompile imp.k", "kompile imp.md --syntax-module IMP-SYNTAX -o build/imp-kompiled"}};
  }

  int run(Workspace& workspace) override {
    if (backend_ != "llvm") {
      throw UsageError(
          fmt::format("--backend {} is not supported: kiln executes concretely, as --backend llvm "
                      "does, and has "
                      "no symbolic execution or proofs",
                      backend_));
    }
    const Watchdog watchdog({});
    const Definition& definition = workspace.load(definition_);
    for (const Diagnostic& warning : definition.tables().warnings) {
      printDiagnostic(render(definition.sources(), warning));
    }
    writeKompiled(folder(), definition_);
    return status::kSuccess;
  }
};

class KdepCommand : public DefinitionCommand {
 public:
  CommandHelp help() const override {
    return {"kdep",
            "Print, as a rule for make, the files that a K definition reads.",
            {"kdep imp.k > .depend"}};
  }

  int run(Workspace& workspace) override {
    std::string rule = forMake((folder() / "timestamp").string()) + " :";
    for (const SourceFile& file : workspace.load(definition_).sources().files) {
      if (!file.embedded) rule += " \\\n    " + forMake(file.path);
    }
    printResult(rule + '\n');
    return status::kSuccess;
  }

 private:
  static std::string forMake(const std::string& path) {
    std::string word;
    for (const char letter : path) {
      if (letter == '\n') throw UsageError("make cannot name a file with a line break in its path");
      if (letter == '$') word += '$';
      if (std::string_view(" #:;%").find(letter) != std::string_view::npos) word += '\\';
      word += letter;
    }
    return word;
  }
};

}  // namespace

std::unique_ptr<Command> makeKompileCommand() { return std::make_unique<KompileCommand>(); }
std::unique_ptr<Command> makeKdepCommand() { return std::make_unique<KdepCommand>(); }

}  // namespace kiln::cli
