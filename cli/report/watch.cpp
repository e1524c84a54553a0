#include "cli/report/watch.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "cli/process/files.hpp"
#include "cli/report/console.hpp"
#include "cli/status.hpp"
#include "explorer/inspect/changes.hpp"

namespace kiln::cli {

void CoverageFlags::declare(Flags& flags) {
  flags.toggle("--coverage", summary, "Say which rules never applied");
  flags.text("--lcov", "FILE", tracefile, "Write how often each rule applied, in LCOV's format");
}

void CoverageFlags::report(const Definition& definition, const explorer::RuleCounts& counts) const {
  if (summary) printDiagnostic(explorer::coverageSummary(definition, counts));
  if (!tracefile.empty()) writeFile(tracefile, explorer::coverageTracefile(definition, counts));
}

void WatchFlags::declare(Flags& flags) {
  flags.toggle("--trace", trace, "Print each step's rule and what it changed");
  flags.toggle("--profile", profile, "Print the rules that took most time");
  coverage.declare(flags);
  flags.text("--counts", "FILE", countsFile, "").group.clear();
}

explorer::RuleCounts CountsFolder::total() const {
  explorer::RuleCounts sum(rules_);
  explorer::RuleCounts counts(rules_);
  for (const auto& entry : std::filesystem::directory_iterator(folder_.path())) {
    const std::string bytes = readFile(entry.path()).value_or("");
    if (bytes.empty() || bytes.size() != rules_ * sizeof(counts[0])) continue;
    std::memcpy(counts.data(), bytes.data(), bytes.size());
    for (std::size_t rule = 0; rule < rules_; ++rule) sum[rule] += counts[rule];
  }
  return sum;
}

Watch::Watch(const WatchFlags& flags, const Definition& definition, Host& host)
    : flags_(flags), definition_(definition) {
  if (flags.profile || flags.coverage.wanted() || !flags.countsFile.empty()) {
    counter_ = std::make_unique<explorer::RuleCounter>(definition, host, flags.profile);
  }
}

bool Watch::run(Scheduler& scheduler, const Machine& machine, std::uint64_t limit) const {
  if (!flags_.trace) return scheduler.run(limit - scheduler.steps());
  explorer::Snapshot before = explorer::Snapshot::of(machine);
  while (scheduler.steps() < limit) {
    const std::optional<ScheduledStep> step = scheduler.step();
    if (!step) return true;
    explorer::Snapshot after = explorer::Snapshot::of(machine);
    printDiagnostic(explorer::describeStep(definition_, fmt::format("step {}", scheduler.steps()),
                                           *step, before, after));
    before = std::move(after);
  }
  return scheduler.run(0);
}

void Watch::report() const {
  if (!counter_) return;
  const explorer::RuleCounts& counts = counter_->counts();
  if (flags_.profile) printDiagnostic(counter_->profile());
  flags_.coverage.report(definition_, counts);
  if (flags_.countsFile.empty()) return;
  writeFile(flags_.countsFile,
            {reinterpret_cast<const char*>(counts.data()), counts.size() * sizeof(counts[0])});
}

}  // namespace kiln::cli
