// The flags that watch a run: its trace, its coverage and its profile.
#pragma once

#include <memory>

#include "cli/options/flags.hpp"
#include "cli/process/files.hpp"
#include "configurations/scheduler.hpp"
#include "explorer/inspect/coverage.hpp"

namespace kiln::cli {

struct CoverageFlags {
  bool summary = false;
  std::string tracefile;

  void declare(Flags& flags);
  bool wanted() const { return summary || !tracefile.empty(); }
  void report(const Definition& definition, const explorer::RuleCounts& counts) const;
};

struct WatchFlags {
  bool trace = false;
  bool profile = false;
  CoverageFlags coverage;
  /// Where a run that `kiln test` started leaves its counts.
  std::string countsFile;

  void declare(Flags& flags);
};

/// A temporary folder in which runs leave their counts.
class CountsFolder {
 public:
  explicit CountsFolder(const Definition& definition) : rules_(definition.tables().rules.size()) {}

  std::string fileFor(std::size_t run) const { return folder_.path() + "/" + std::to_string(run); }
  explorer::RuleCounts total() const;

 private:
  TemporaryFolder folder_;
  std::size_t rules_;
};

class Watch {
 public:
  Watch(const WatchFlags& flags, const Definition& definition, Host& host);

  /// For the machine of the run.
  const Engine& engine() const { return counter_ ? counter_->engine() : definition_.engine(); }
  /// As `Scheduler::run`, until the run has `limit` steps in all.
  bool run(Scheduler& scheduler, const Machine& machine, std::uint64_t limit) const;
  void report() const;

 private:
  const WatchFlags& flags_;
  const Definition& definition_;
  std::unique_ptr<explorer::RuleCounter> counter_;
};

}  // namespace kiln::cli
