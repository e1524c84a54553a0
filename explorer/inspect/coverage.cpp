#include "explorer/inspect/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "explorer/inspect/wording.hpp"

namespace kiln::explorer {
namespace {

constexpr std::size_t kProfileRows = 20;

System withRulesProbed(System system) {
  for (auto* rules : {&system.equations, &system.steps}) {
    for (Rule& rule : *rules) addProbe(rule, probeCall(system.signature, rule.source));
  }
  return system;
}

/// By file and by offset. The heating and cooling of one production count as one rule.
using Coverage = std::map<FileId, std::map<std::uint32_t, std::uint64_t>>;

Coverage coverageOf(const Definition& definition, const RuleCounts& counts) {
  Coverage coverage;
  for (std::size_t index = 0; index < counts.size(); ++index) {
    const RuleInfo& rule = definition.tables().rules[index];
    if (rule.kind == RuleKind::Generated || isLibrary(definition.sources().files[rule.span.file]))
      continue;
    coverage[rule.span.file][rule.span.begin] += counts[index];
  }
  return coverage;
}

template <typename Counts>
std::size_t countApplied(const Counts& counts) {
  return std::ranges::count_if(counts, [](const auto& entry) { return entry.second != 0; });
}

}  // namespace

bool isLibrary(const SourceFile& file) {
  return file.embedded && std::ranges::any_of(preludeFiles(), [&](const EmbeddedFile& each) {
           return each.path == file.path;
         });
}

RuleCounter::RuleCounter(const Definition& definition, Host& host, bool timed)
    : definition_(definition),
      timed_(timed),
      engine_(withRulesProbed(definition.engine().system())),
      counts_(definition.tables().rules.size()),
      nanoseconds_(counts_.size()),
      listener_(host, [this](std::int64_t rule, std::span<const Term>) { count(rule); }) {}

void RuleCounter::count(std::size_t rule) {
  ++counts_.at(rule);
  if (!timed_) return;
  chargeRunning();
  running_ = rule;
}

void RuleCounter::chargeRunning() {
  const auto now = std::chrono::steady_clock::now();
  if (running_) nanoseconds_[*running_] += std::chrono::nanoseconds(now - since_).count();
  since_ = now;
}

std::string RuleCounter::profile() {
  chargeRunning();
  std::map<std::string, std::pair<std::uint64_t, std::uint64_t>> byName;
  for (std::size_t rule = 0; rule < counts_.size(); ++rule) {
    if (counts_[rule] == 0) continue;
    auto& [time, count] = byName[ruleName(definition_, definition_.tables().rules[rule])];
    time += nanoseconds_[rule];
    count += counts_[rule];
  }
  std::vector<std::pair<std::string, std::pair<std::uint64_t, std::uint64_t>>> rows(byName.begin(),
                                                                                    byName.end());
  std::ranges::stable_sort(rows, std::greater(), [](const auto& row) { return row.second; });
  const double total =
      std::max(1.0, std::accumulate(nanoseconds_.begin(), nanoseconds_.end(), 0.0));
  std::string text = fmt::format("{:>6} {:>12}  rule\n", "time", "applied");
  for (std::size_t index = 0; index < std::min(rows.size(), kProfileRows); ++index) {
    const auto& [time, count] = rows[index].second;
    text += fmt::format("{:5.1f}% {:12}  {}\n", 100 * static_cast<double>(time) / total, count,
                        rows[index].first);
  }
  if (rows.size() > kProfileRows)
    text += fmt::format("rules that took less: {}\n", rows.size() - kProfileRows);
  return text;
}

std::string coverageSummary(const Definition& definition, const RuleCounts& counts) {
  const Sources& sources = definition.sources();
  std::string text;
  std::size_t applied = 0;
  std::size_t all = 0;
  for (const auto& [file, rules] : coverageOf(definition, counts)) {
    applied += countApplied(rules);
    all += rules.size();
    std::string unused;
    for (const auto& [offset, count] : rules) {
      if (count == 0)
        unused += fmt::format("{} {}", unused.empty() ? "; never at line" : ",",
                              sources.position(file, offset).line);
    }
    text += fmt::format("  {}: {} of {}{}\n", sources.files[file].path, countApplied(rules),
                        rules.size(), unused);
  }
  return fmt::format("coverage: {} of {} rules applied\n{}", applied, all, text);
}

std::string coverageTracefile(const Definition& definition, const RuleCounts& counts) {
  const Sources& sources = definition.sources();
  std::string text;
  for (const auto& [file, rules] : coverageOf(definition, counts)) {
    // A line is covered only if all its rules are.
    std::map<std::uint32_t, std::uint64_t> lines;
    for (const auto& [offset, count] : rules) {
      std::uint64_t& least =
          lines.try_emplace(sources.position(file, offset).line, count).first->second;
      least = std::min(least, count);
    }
    std::string path = sources.files[file].path;
    std::ranges::replace(path, '\n', '?');
    text += fmt::format("SF:{}\n", path);
    for (const auto& [line, count] : lines) text += fmt::format("DA:{},{}\n", line, count);
    text += fmt::format("LF:{}\nLH:{}\nend_of_record\n", lines.size(), countApplied(lines));
  }
  return text;
}

}  // namespace kiln::explorer
