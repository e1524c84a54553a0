#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands/command.hpp"
#include "cli/explore/replay.hpp"
#include "cli/load/workspace.hpp"
#include "cli/page/page.hpp"
#include "cli/process/limits.hpp"
#include "cli/report/console.hpp"
#include "cli/report/endings.hpp"
#include "cli/report/json.hpp"
#include "cli/report/watch.hpp"
#include "configurations/cell_terms.hpp"
#include "configurations/scheduler.hpp"
#include "explorer/inspect/failed_call.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::cli {
namespace {

/// How a run ended, whether or not it came to an outcome.
struct Ending {
  std::string kind;
  int exitStatus = status::kSuccess;
  std::string explanation;
  /// False if the end came within a step, which leaves no configuration to show.
  bool betweenSteps = true;
};

Ending incomplete(std::string_view reason, bool betweenSteps) {
  return {"incomplete", status::kIncomplete, incompleteLine(reason), betweenSteps};
}

class RunCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"run",
            "Run a program, on one fair schedule of its threads",
            {"kiln run hello.kool", "kiln run -d imp.k --output pretty sum.imp",
             "kiln run --seed 7 --timeout 10 race.kool", "echo 'print 1;' | kiln run -d imp.k -"}};
  }

  void declare(Flags& flags) override {
    flags.choice("--output", {"auto", "pretty", "json", "none"}, output_,
                 "pretty adds the final configuration");
    flags.count("--seed", seed_, "Take a random schedule, the same for the same N");
    flags.text("--replay", "FILE", replay_, "Follow a schedule that `search` or `check` saved");
    flags.text("--html", "FILE", htmlPath_, "Write a page on which to step through the run");
    flags.toggle("--stats", stats_, "Print steps, time and memory");
    watchFlags_.declare(flags);
    program_.declare(flags);
    limits_.declare(flags);
  }

  int run(Workspace& workspace) override {
    const Watchdog watchdog(limits_);
    Definition& definition = workspace.load(program_);
    const std::unique_ptr<Host> host = workspace.makeHost(program_, hostOptions(definition));
    const Watch watch(watchFlags_, definition, *host);
    Machine machine(watch.engine(), *host);
    startProgram(definition, machine, program_);
    start_ = explorer::Snapshot::of(machine);
    if (!htmlPath_.empty()) page_.emplace(definition).recorder().noteStart(machine);

    // Output shows while a long run goes on, and a full disk ends it.
    const auto flush = [](std::uint64_t) { printResult(""); };
    Scheduler scheduler(definition.layout(), machine,
                        {.seed = seed_, .onProgress = flush, .collectHeaps = !watchFlags_.trace});
    const Ending ending = execute(workspace, watch, machine, *host, scheduler);
    const std::uint64_t steps = scheduler.steps() + replayedSteps_;
    Watchdog::stop();
    printResult(report(definition, machine, *host, ending, steps));
    printDiagnostic(ending.explanation);
    watch.report();
    if (page_) writePage(machine, ending, steps);
    if (stats_) {
      printDiagnostic(definition.engine().isNative() ? "backend: native\n" : "backend: bytecode\n");
      printStatistics({{"steps", steps}});
    }
    return ending.exitStatus;
  }

 private:
  HostOptions hostOptions(const Definition& definition) {
    if (seed_ && !replay_.empty()) throw UsageError("give --seed or --replay, not both");
    if (watchFlags_.trace && (!replay_.empty() || !htmlPath_.empty())) {
      throw UsageError(
          "--trace does not go with --replay or --html; `kiln debug --replay` shows a schedule's "
          "steps");
    }
    HostOptions options = replay_.empty() ? HostOptions() : capturingHost(definition, program_);
    if (output_ != "json" && htmlPath_.empty()) return options;
    options.sink = [this](int descriptor, std::string_view text) {
      // What a replay prints, the recorder has seen in the configuration.
      if (page_ && replay_.empty()) page_->recorder().noteOutput(text);
      if (output_ == "json") {
        (descriptor == STDOUT_FILENO ? capturedOutput_ : capturedErrors_) += text;
      } else {
        (descriptor == STDOUT_FILENO ? printResult : printDiagnostic)(text);
      }
    };
    return options;
  }

  Recorder* recorder() { return page_ ? &page_->recorder() : nullptr; }

  bool runSchedule(const Watch& watch, const Machine& machine, Scheduler& scheduler,
                   std::uint64_t limit) {
    while (page_ && !recorder()->isFull() && scheduler.steps() < limit) {
      const std::optional<ScheduledStep> step = scheduler.step();
      if (!step) return true;
      recorder()->noteStep(machine, step->thread, step->rule);
    }
    return watch.run(scheduler, machine, limit);
  }

  void writePage(const Machine& machine, const Ending& ending, std::uint64_t steps) {
    recorder()->noteEnd(machine, steps);
    page_->addRun({ending.kind, ending.explanation, steps});
    page_->write(htmlPath_, "kiln run " + program_.path, ending.kind);
  }

  /// To show the calls that led to the error, the run is repeated as far as its last step.
  std::string explainFailure(Workspace& workspace, const EvaluationError& error, const Host& host,
                             std::uint64_t steps) const {
    const Definition& definition = *workspace.definition();
    const auto silence = [](int, std::string_view) {};
    const auto again = workspace.makeHost(
        program_, {.live = false, .input = std::string(host.input()), .sink = silence});
    const auto before = replay_.empty()
                            ? explorer::stateBeforeFailure(definition, *again, start_, seed_, steps)
                            : std::nullopt;
    return explainFailedCall(&definition, error, again.get(), before);
  }

  Ending execute(Workspace& workspace, const Watch& watch, Machine& machine, Host& host,
                 Scheduler& scheduler) {
    const Definition& definition = *workspace.definition();
    try {
      const std::uint64_t limit = limits_.depth.value_or(Scheduler::kNoLimit);
      const bool over = replay_.empty() ? runSchedule(watch, machine, scheduler, limit)
                                        : replayFile(replay_, definition.layout(), machine, host,
                                                     limit, replayedSteps_, recorder());
      if (!over && !replay_.empty() && replayedSteps_ < limit) {
        return incomplete("the schedule ends here, though the program could go on", true);
      }
      if (!over) {
        return incomplete(fmt::format("reached the depth limit of {}", *limits_.depth), true);
      }
      const Outcome outcome = OutcomeJudge(definition.layout(), machine.engine()).judge(machine);
      return {std::string(outcomeName(outcome.kind)), exitStatusOf(outcome),
              explainOutcome(definition, outcome, machine.slots(), host.input())};
    } catch (const EvaluationError& error) {
      return {"stuck", status::kFailure, explainFailure(workspace, error, host, scheduler.steps()),
              false};
    } catch (const LimitError& error) {
      return incomplete(Watchdog::reason(error), false);
    }
  }

  std::string report(const Definition& definition, const Machine& machine, const Host& host,
                     const Ending& ending, std::uint64_t steps) const {
    const CellLayout& layout = definition.layout();
    const bool speaksForItself = layout.streamSlot(Stream::Output).has_value();
    if (output_ == "none" || (output_ == "auto" && speaksForItself)) return {};
    std::string configuration;
    if (ending.betweenSteps) {
      const Owned term = configurationTerm(layout, machine.slots(), {.input = host.input()});
      configuration = printTerm(definition, term);
    }
    if (output_ != "json") return ending.betweenSteps ? configuration + "\n" : "";
    return jsonObject({{"kind", ending.kind},
                       {"complete", ending.kind != "incomplete"},
                       {"status", ending.exitStatus},
                       {"steps", static_cast<std::int64_t>(steps)},
                       {"output", capturedOutput_},
                       {"errors", capturedErrors_},
                       {"configuration", configuration}}) +
           "\n";
  }

  ProgramFlags program_;
  LimitFlags limits_;
  WatchFlags watchFlags_;
  explorer::Snapshot start_;
  std::string output_ = "auto";
  std::optional<std::uint64_t> seed_;
  std::string replay_;
  std::uint64_t replayedSteps_ = 0;
  std::string htmlPath_;
  std::optional<Page> page_;
  bool stats_ = false;
  std::string capturedOutput_;
  std::string capturedErrors_;
};

}  // namespace

std::unique_ptr<Command> makeRunCommand() { return std::make_unique<RunCommand>(); }

}  // namespace kiln::cli
