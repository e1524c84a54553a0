#include "cli/explore/session.hpp"

#include <fmt/core.h>
#include <sched.h>

#include "cli/explore/documents.hpp"
#include "cli/explore/outside.hpp"
#include "cli/explore/replay.hpp"
#include "cli/report/console.hpp"
#include "explorer/search/exploration.hpp"
#include "explorer/search/reports.hpp"

namespace kiln::cli {
namespace {

using explorer::Reductions;

constexpr std::uint64_t kMostWorkers = 1024;

unsigned usableCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

void ExploreFlags::declare(Flags& flags) {
  flags.choice("--reduce", {"none", "local", "all"}, reduce, "Which states to skip (default: all)");
  flags.count("-j,--jobs", workers, "Worker threads (default: one a core)", 1);
  flags.choice("--output", {"auto", "pretty", "json", "none"}, output,
               "pretty shows configurations, as K does");
  flags.text("--save", "FILE", savePath, "Write the first schedule shown, for `kiln run --replay`");
  flags.text("--dot", "FILE", dotPath, "Write the state graph, for Graphviz");
  flags.text("--html", "FILE", htmlPath, "Write a page on which to step through each schedule");
  flags.toggle("--stats", stats, "Print counts, what each reduction did, and which rules compete");
  program.declare(flags);
  limits.declare(flags);
  flags.count("--max-states", maxStates, "Store at most N states", 1);
}

std::string Extent::inWords() const {
  return fmt::format("{} state{}, {} transition{}", states, states == 1 ? "" : "s", transitions,
                     transitions == 1 ? "" : "s");
}

ExploreSession::ExploreSession(Workspace& workspace, const ExploreFlags& flags)
    : flags_(flags),
      watchdog_(flags.limits),
      definition_(workspace.load(flags.program)),
      host_(workspace.makeHost(flags.program, capturingHost(definition_, flags.program))),
      machine_(definition_.engine(), *host_) {
  if (flags.workers > kMostWorkers) throw UsageError(fmt::format("-j is at most {}", kMostWorkers));
  printDiagnostic(warnOfOutsideEffects(definition_));
  startProgram(definition_, machine_, flags.program);
}

explorer::ExploreOptions ExploreSession::options() {
  return {.reductions = flags_.reduce == "none"    ? Reductions::none()
                        : flags_.reduce == "local" ? Reductions::local()
                                                   : Reductions::all(),
          .workers = static_cast<unsigned>(flags_.workers.value_or(usableCores())),
          .depth = flags_.limits.depth,
          .maxStates = flags_.maxStates,
          .keepsGraph = !flags_.dotPath.empty() || !flags_.htmlPath.empty(),
          .onProgress = [this](explorer::Progress progress) {
            if (Watchdog::tripped()) throw LimitError("interrupted");
            progress_.update(progress);
          }};
}

Span ExploreSession::addText(std::string flag, std::string text) {
  Sources& sources = definition_.sources();
  return sources.whole(sources.add(std::move(flag), std::move(text)));
}

Extent ExploreSession::run(const explorer::Exploration& exploration,
                           const std::function<void()>& explore) {
  Extent extent;
  try {
    explore();
  } catch (const LimitError& error) {
    extent.cutShort = Watchdog::reason(error);
  } catch (const std::bad_alloc& error) {
    extent.cutShort = Watchdog::reason(error);
  }
  Watchdog::stop();
  progress_.clear();
  extent.states = exploration.progress().states;
  extent.transitions = exploration.effort().transitions;
  return extent;
}

std::string ExploreSession::depthReason() const {
  return fmt::format("reached the depth limit of {}", flags_.limits.depth.value_or(0));
}

void ExploreSession::save(const explorer::Schedule& schedule) const {
  if (flags_.savePath.empty()) return;
  writeFile(flags_.savePath, scheduleDocument({fingerprint(machine_, *host_), schedule}));
}

void ExploreSession::finish(explorer::Exploration& exploration) const {
  if (!flags_.dotPath.empty()) writeFile(flags_.dotPath, explorer::drawGraph(exploration));
  if (!flags_.stats) return;
  printDiagnostic(explorer::explainReductions(exploration));
  const explorer::Effort effort = exploration.effort();
  printStatistics({{"states", exploration.progress().states},
                   {"transitions", effort.transitions},
                   {"steps", effort.steps},
                   {"depth", exploration.progress().depth},
                   {"bytes stored", exploration.store().bytes()}});
}

}  // namespace kiln::cli
