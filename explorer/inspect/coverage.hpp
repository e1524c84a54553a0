// How often each rule applied, and for how long.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "explorer/inspect/probes.hpp"
#include "semantics/definition.hpp"

namespace kiln::explorer {

/// Whether it is one of kiln's own files, whose rules no coverage counts.
bool isLibrary(const SourceFile& file);

/// By `Rule::source`.
using RuleCounts = std::vector<std::uint64_t>;

/// Counts the rules that apply on the machines of its engine and its host.
class RuleCounter {
 public:
  /// Timed, it also charges each rule with the time until the next one is chosen.
  RuleCounter(const Definition& definition, Host& host, bool timed);

  const Engine& engine() const { return engine_; }
  const RuleCounts& counts() const { return counts_; }
  /// The rules that took most time, as a table.
  std::string profile();

 private:
  void count(std::size_t rule);
  void chargeRunning();

  const Definition& definition_;
  bool timed_;
  Engine engine_;
  RuleCounts counts_;
  RuleCounts nanoseconds_;
  std::optional<std::size_t> running_;
  std::chrono::steady_clock::time_point since_;
  ProbeListener listener_;
};

/// For each file of the definition, how many of its rules applied, then those that never did.
std::string coverageSummary(const Definition& definition, const RuleCounts& counts);
/// In LCOV's format, with each rule at its first line.
std::string coverageTracefile(const Definition& definition, const RuleCounts& counts);

}  // namespace kiln::explorer
