#include <fmt/core.h>

#include "cli/compat/compat.hpp"
#include "cli/compat/kompiled.hpp"
#include "cli/process/limits.hpp"
#include "cli/report/console.hpp"
#include "configurations/cell_terms.hpp"
#include "configurations/scheduler.hpp"
#include "explorer/search/model.hpp"
#include "explorer/search/search.hpp"
#include "semantics/printer/printer.hpp"
#include "semantics/printer/results.hpp"

namespace kiln::cli {
namespace {

class KrunCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"krun",
            "Run a program by a definition that kompile has compiled, and print as K does.",
            {"krun sum.imp", "krun race.imp --search --pattern '<k> V:K </k>'"}};
  }

  void declare(Flags& flags) override {
    flags.argument("PROGRAM", program_.path, "A file, or - for standard input").required = false;
    flags.text("--definition", "DIR", folder_, "The -kompiled folder (default: the one here)");
    flags.text("-d,--directory", "DIR", parent_, "Where the -kompiled folder is");
    flags.texts("-c", "NAME=VALUE", program_.variables, "The value of $NAME in the configuration");
    flags.choice("-o,--output", {"pretty", "program", "none"}, output_, "Default: pretty");
    flags.text("--output-file", "FILE", outputFile_, "Write the result here");
    flags.choice("--io", {"on", "off"}, io_, "off keeps the streams in their cells");
    flags.toggle("--allow-shell", program_.allowShell, "Let the rules run commands with #system");
    flags.group("Search");
    flags.text("--pattern", "P", pattern_, "Print the solutions of this configuration pattern");
    flags.toggle("--search,--search-final", searchFinal_, "Find every final state");
    flags.toggle("--search-all", searchAll_, "Find every state");
    flags.toggle("--search-one-step", searchOneStep_, "Find the states after one step");
    flags.toggle("--search-one-or-more-steps", searchLater_, "Find the states after any steps");
    flags.toggle("--no-pattern", noPattern_, "Print each state alone, not as an equation");
    flags.count("--bound", bound_, "Stop at N solutions");
    limits_.declare(flags);
  }

  int run(Workspace& workspace) override {
    const Watchdog watchdog(limits_);
    const std::filesystem::path folder =
        folder_.empty() ? findKompiled(parent_) : std::filesystem::path(folder_);
    program_.definition = readKompiled(folder);
    Definition& definition = workspace.load(program_);
    if (!pattern_.empty()) {
      Sources& sources = definition.sources();
      query_ = definition.compilePattern(sources.whole(sources.add("--pattern", pattern_)));
    }
    const std::unique_ptr<Host> host = workspace.makeHost(program_, hostOptions(folder));
    Machine machine(definition.engine(), *host);
    startProgram(definition, machine, program_);
    return searches() ? search(definition, machine, *host) : execute(definition, machine, *host);
  }

 private:
  bool searches() const { return searchFinal_ || searchAll_ || searchOneStep_ || searchLater_; }

  HostOptions hostOptions(const std::filesystem::path& folder) const {
    HostOptions options{.live = !searches() && io_ == "on",
                        .arguments = {"krun", program_.path},
                        .compiledDirectory = std::filesystem::absolute(folder).string()};
    if (options.live || program_.path == "-") return options;
    // K passes the input through the shell, which leaves exactly one newline at its end.
    std::string input = readStandardInput();
    input.resize(input.find_last_not_of('\n') + 1);
    options.input = input + '\n';
    return options;
  }

  /// As in K, a program that is stuck has not failed: its configuration says how far it came.
  int execute(const Definition& definition, Machine& machine, const Host& host) const {
    const CellLayout& layout = definition.layout();
    Scheduler(layout, machine).run(limits_.depth.value_or(Scheduler::kNoLimit));
    unfocus(layout, machine);
    if (output_ != "none") {
      report(query_ ? printDisjunction(solutions(definition, machine, host))
                    : printTerm(definition, configuration(definition, machine, host),
                                output_ == "pretty" ? PrintStyle::Pretty : PrintStyle::Program));
    }
    const std::optional<SlotId> exit = layout.exitSlot();
    const bool hasStatus = exit && machine.slot(*exit).isSmall();
    return hasStatus ? static_cast<int>(machine.slot(*exit).smallValue() & 0xFF) : status::kSuccess;
  }

  bool skipsInitialState() const { return searchOneStep_ || searchLater_; }

  explorer::SearchOptions searchOptions() const {
    explorer::SearchOptions options{.anyState = searchAll_ || searchLater_, .cutIsFinal = true};
    options.explore.depth = searchOneStep_ ? 1 : limits_.depth;
    // Reductions keep the final states, but not the steps on the way.
    if (options.anyState || options.explore.depth)
      options.explore.reductions = explorer::Reductions::none();
    // A solution of the initial state would hide the same solution of a later one.
    if (!skipsInitialState()) {
      options.pattern = query_;
      options.bound = bound_;
    }
    return options;
  }

  int search(const Definition& definition, Machine& machine, Host& host) const {
    explorer::Search search({definition, machine, host}, searchOptions());
    search.run();
    if (search.fault()) throw *search.witness(*search.fault()).error;
    Machine state(definition.engine(), host);
    std::set<std::string> found;
    for (const explorer::Finding& finding : search.findings()) {
      if (skipsInitialState() && finding.state.id == 0) continue;
      explorer::loadRow(state, finding.slots);
      for (std::string& solution : solutions(definition, state, host)) {
        if (!bound_ || found.size() < *bound_) found.insert(std::move(solution));
      }
    }
    if (output_ != "none") report(printDisjunction({found.begin(), found.end()}));
    return status::kSuccess;
  }

  static Owned configuration(const Definition& definition, const Machine& machine,
                             const Host& host) {
    return configurationTerm(definition.layout(), machine.slots(),
                             {.live = host.isLive(), .input = host.input()});
  }

  std::vector<std::string> solutions(const Definition& definition, Machine& machine,
                                     const Host& host) const {
    if (!query_) {
      const std::string state = printTerm(definition, configuration(definition, machine, host));
      return {noPattern_ ? state : printEquation("Result:GeneratedTopCell", state)};
    }
    std::vector<std::string> found;
    machine.forEachMatch(query_->query, [&](const Match& match) {
      found.push_back(printSolution(definition, query_->variables, match.values));
      return true;
    });
    return found;
  }

  void report(const std::string& text) const {
    outputFile_.empty() ? printResult(text + '\n') : writeFile(outputFile_, text + '\n');
  }

  ProgramFlags program_;
  LimitFlags limits_;
  std::string folder_;
  std::string parent_ = ".";
  std::string output_ = "pretty";
  std::string outputFile_;
  std::string io_ = "on";
  std::string pattern_;
  std::optional<PatternQuery> query_;
  std::optional<std::uint64_t> bound_;
  bool noPattern_ = false;
  bool searchFinal_ = false;
  bool searchAll_ = false;
  bool searchOneStep_ = false;
  bool searchLater_ = false;
};

}  // namespace

std::unique_ptr<Command> makeKrunCommand() { return std::make_unique<KrunCommand>(); }

}  // namespace kiln::cli
