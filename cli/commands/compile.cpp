#include "cli/commands/command.hpp"
#include "cli/load/workspace.hpp"
#include "cli/report/console.hpp"

namespace kiln::cli {
namespace {

class CompileCommand : public Command {
 public:
  CommandHelp help() const override {
    return {
        "compile", "Check a definition, and print its errors and warnings", {"kiln compile imp.k"}};
  }

  void declare(Flags& flags) override {
    flags.argument("DEFINITION", definition_.name, "A .k or .md file, or a bundled name");
    flags.toggle("--stats", stats_, "Print the definition's size, time and memory");
    definition_.declareOptions(flags);
  }

  int run(Workspace& workspace) override {
    const Definition& definition = workspace.load(definition_);
    for (const Diagnostic& warning : definition.tables().warnings) {
      printDiagnostic(render(definition.sources(), warning));
    }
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
  bool stats_ = false;
};

}  // namespace

std::unique_ptr<Command> makeCompileCommand() { return std::make_unique<CompileCommand>(); }

}  // namespace kiln::cli
