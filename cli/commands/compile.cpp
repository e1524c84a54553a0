#include "cli/commands/command.hpp"
#include "cli/load/workspace.hpp"
#include "cli/process/limits.hpp"
#include "cli/report/console.hpp"

namespace kiln::cli {
namespace {

class CompileCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"compile",
            "Check a definition, or make a stand-alone interpreter of it",
            {"kiln compile imp.k", "kiln compile --native -o imp imp.k && ./imp sum.imp"}};
  }

  void declare(Flags& flags) override {
    flags.argument("DEFINITION", definition_.name, "A .k or .md file, or a bundled name");
    flags.toggle("--native", native_, "Build native code, which later commands then use");
    flags.text("-o", "FILE", interpreterPath_, "Write a stand-alone interpreter");
    flags.toggle("--stats", stats_, "Print the definition's size, time and memory");
    definition_.declareOptions(flags);
    flags.group("");
    flags.text("--package", "FILE", packagePath_, "For the build: write a language to bundle");
    flags.text("--native-folder", "DIR", definition_.nativeFolder,
               "For the build: see DefinitionFlags");
    limits_.declareResources(flags);
  }

  int run(Workspace& workspace) override {
    if (native_ && definition_.backend == "bytecode") {
      throw UsageError("--native and --backend bytecode contradict each other");
    }
    if (native_) definition_.backend = "native";
    const Watchdog watchdog(limits_);
    const Definition& definition = workspace.load(definition_);
    for (const Diagnostic& warning : definition.tables().warnings) {
      printDiagnostic(render(definition.sources(), warning));
    }
    if (!interpreterPath_.empty()) writeInterpreter(interpreterPath_, workspace.package());
    if (!packagePath_.empty()) writeFile(packagePath_, savePackage(workspace.package()));
    if (stats_) {
      const System& system = definition.engine().system();
      printStatistics({{"productions", definition.syntax().productions.size()},
                       {"equations", system.equations.size()},
                       {"rules", system.steps.size()}});
    }
    return status::kSuccess;
  }

 private:
  DefinitionFlags definition_;
  LimitFlags limits_;
  bool native_ = false;
  std::string interpreterPath_;
  std::string packagePath_;
  bool stats_ = false;
};

}  // namespace

std::unique_ptr<Command> makeCompileCommand() { return std::make_unique<CompileCommand>(); }

}  // namespace kiln::cli
