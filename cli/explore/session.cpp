#include "cli/explore/session.hpp"

#include <fmt/core.h>
#include <sched.h>

#include "cli/explore/documents.hpp"
#include "cli/explore/job.hpp"
#include "cli/explore/outside.hpp"
#include "cli/explore/replay.hpp"
#include "cli/report/console.hpp"
#include "explorer/search/exploration.hpp"
#include "explorer/search/reports.hpp"

namespace kiln::cli {
namespace {

using explorer::kMostWorkers;
using explorer::Reductions;

unsigned usableCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

const ExploreFlags& checked(const ExploreFlags& flags, const Job* job) {
  if (flags.workers > kMostWorkers) throw UsageError(fmt::format("-j is at most {}", kMostWorkers));
  if (flags.checkpoints.seconds && flags.checkpoints.path.empty()) {
    throw UsageError("--checkpoint-every needs --checkpoint");
  }
  if (job != nullptr && !flags.dotPath.empty()) {
    throw UsageError("--dot needs the whole graph in one process, and cannot run on several ranks");
  }
  if (job != nullptr && flags.program.path == "-") {
    throw UsageError("on several ranks PROGRAM must be a file, and not -");
  }
  return flags;
}

WatchTerms termsFor(const ExploreFlags& flags, const Job* job) {
  const bool saves = !flags.checkpoints.path.empty();
  return {job != nullptr ? job->ranksOnMachine() : 1, saves || job != nullptr, saves};
}

void printRanks(const std::vector<explorer::RankReport>& reports) {
  constexpr double kMegabyte = 1 << 20;
  for (std::size_t rank = 0; rank < reports.size(); ++rank) {
    printDiagnostic(fmt::format("rank {}: {} states, {:.1f} MB\n", rank, reports[rank].states,
                                static_cast<double>(reports[rank].peakMemory) / kMegabyte));
  }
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
  checkpoints.declare(flags);
}

std::string Extent::inWords() const {
  return fmt::format("{} state{}, {} transition{}", states, states == 1 ? "" : "s", transitions,
                     transitions == 1 ? "" : "s");
}

ExploreSession::ExploreSession(Workspace& workspace, const ExploreFlags& flags,
                               std::string question)
    : flags_(checked(flags, workspace.job())),
      job_(workspace.job()),
      watchdog_(flags.limits, termsFor(flags, job_)),
      definition_(workspace.load(flags.program)),
      host_(workspace.makeHost(
          flags.program, assists() ? HostOptions{.live = false, .input = job_->summons().input}
                                   : capturingHost(definition_, flags.program))),
      machine_(definition_.engine(), *host_) {
  if (job_ != nullptr || !flags.checkpoints.path.empty() || !flags.checkpoints.resumePath.empty()) {
    facts_ = {{"definition", explorer::digestOf(definition_)},
              {"standard input", explorer::digestOf(*host_->options().input)},
              {"command", std::move(question), true}};
  }
  if (!assists()) printDiagnostic(warnOfOutsideEffects(definition_));
  startProgram(definition_, machine_, flags.program);
}

explorer::ExploreOptions ExploreSession::options() {
  return {.reductions = flags_.reduce == "none"    ? Reductions::none()
                        : flags_.reduce == "local" ? Reductions::local()
                                                   : Reductions::all(),
          .workers =
              static_cast<unsigned>(flags_.workers.value_or(job_ != nullptr ? 1 : usableCores())),
          .depth = flags_.limits.depth,
          .maxStates = flags_.maxStates,
          .keepsGraph = job_ == nullptr && (!flags_.dotPath.empty() || !flags_.htmlPath.empty()),
          .onProgress =
              [this](explorer::Progress progress) {
                if (Watchdog::tripped()) throw LimitError("interrupted");
                if (!assists()) progress_.update(progress);
              },
          .resumable = !flags_.checkpoints.path.empty(),
          .onPause = [this] { checkpoints_->saveIfDue(); },
          .network = job_ != nullptr ? &job_->network() : nullptr,
          .describeLimit = Watchdog::reason};
}

Span ExploreSession::addText(std::string flag, std::string text) {
  Sources& sources = definition_.sources();
  return sources.whole(sources.add(std::move(flag), std::move(text)));
}

bool ExploreSession::assists() const { return job_ != nullptr && !job_->leads(); }

std::string ExploreSession::identity(const explorer::Exploration& exploration) const {
  std::string text =
      explorer::representationOf(exploration.model()) + fingerprint(machine_, *host_);
  for (const explorer::Fact& fact : facts_) text += fact.value;
  return text;
}

int ExploreSession::assist(explorer::Exploration& exploration) const {
  if (identity(exploration) != job_->summons().identity) {
    throw UsageError("this rank has another definition, program or build of kiln than rank 0");
  }
  exploration.serve();
  return status::kSuccess;
}

Extent ExploreSession::run(explorer::Exploration& exploration,
                           const std::function<bool()>& explore) {
  if (job_ != nullptr) job_->summon({identity(exploration), *host_->options().input});
  checkpoints_.emplace(flags_.checkpoints, exploration, facts_);
  Extent extent;
  bool isSettled = false;
  try {
    isSettled = explore();
  } catch (const LimitError& error) {
    extent.cutShort = Watchdog::reason(error);
  } catch (const std::bad_alloc& error) {
    extent.cutShort = Watchdog::reason(error);
  }
  progress_.clear();
  if (!isSettled) failureToSave_ = checkpoints_->saveAtEnd();
  Watchdog::stop();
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
  if (flags_.stats) printCounts(exploration);
  if (failureToSave_) throw UsageError(*failureToSave_);
}

void ExploreSession::printCounts(const explorer::Exploration& exploration) const {
  printDiagnostic(explorer::explainReductions(exploration));
  const explorer::Effort effort = exploration.effort();
  std::vector<Statistic> counts({{"states", exploration.progress().states},
                                 {"transitions", effort.transitions},
                                 {"steps", effort.steps},
                                 {"depth", exploration.progress().depth},
                                 {"bytes stored", exploration.store().bytes()}});
  if (job_ != nullptr) {
    printRanks(exploration.reports());
    Statistic sent{"bytes sent"};
    counts.back().value = 0;
    for (const explorer::RankReport& report : exploration.reports()) {
      counts.back().value += report.bytesStored;
      sent.value += report.bytesSent;
    }
    counts.push_back(sent);
  }
  printStatistics(counts);
}

}  // namespace kiln::cli
