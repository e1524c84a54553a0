#include "explorer/generate/coverage.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include "configurations/rule_parts.hpp"
#include "explorer/inspect/coverage.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln::generate {
namespace {

constexpr std::size_t kSuccessions = 1 << 18;

template <typename Visit>
void forEachNode(const Rule& rule, Visit visit) {
  forEachPattern(rule, [&](const Pattern& pattern) { forEachSubpattern(pattern, visit); });
}

std::vector<const Rule*> reachableRules(const Definition& definition, std::vector<SymbolId> pending,
                                        bool steps) {
  const System& system = definition.engine().system();
  std::vector<const Rule*> rules;
  const auto follow = [&](const Rule& rule) {
    forEachNode(rule, [&](const Pattern& node) { pending.push_back(node.symbol); });
  };
  std::multimap<SymbolId, const Rule*> equations;
  for (const Rule& equation : system.equations) {
    equations.emplace(equation.function, &equation);
    const bool isAnywhere = system.signature[equation.function].kind != SymbolKind::Function;
    if (steps && isAnywhere) pending.push_back(equation.function);
  }
  if (steps) {
    follow(definition.tables().initialSlots);
    for (const Rule& step : system.steps) follow(*rules.emplace_back(&step));
  }
  while (!pending.empty()) {
    const SymbolId function = pending.back();
    pending.pop_back();
    while (const auto equation = equations.extract(function)) {
      follow(*rules.emplace_back(equation.mapped()));
    }
  }
  return rules;
}

}  // namespace

bool isAuthored(const Definition& definition, const Rule& rule) {
  const RuleInfo& info = definition.tables().rules[rule.source];
  return info.kind == RuleKind::Written && !definition.sources().describe(info.span).empty() &&
         !explorer::isLibrary(definition.sources().files[info.span.file]);
}

System withProbes(const Definition& definition) {
  System system = definition.engine().system();
  for (std::vector<Rule>* rules : {&system.equations, &system.steps}) {
    for (Rule& rule : *rules) {
      if (!isAuthored(definition, rule)) continue;
      explorer::addProbe(rule, explorer::probeCall(system.signature, rule.source));
    }
  }
  return system;
}

Coverage::Coverage(const Definition& definition)
    : definition_(definition),
      fired_(definition.tables().rules.size()),
      counts_(kSuccessions),
      isNoted_(fired_.size()) {}

void Coverage::note(std::uint32_t rule) {
  const auto succession = mixBits(std::uint64_t{previous_} << 32 | rule) >> 32 & (kSuccessions - 1);
  previous_ = rule;
  if (counts_[succession]++ == 0) touched_.push_back(succession);
  if (!isNoted_[rule]) rulesNoted_.push_back(rule);
  isNoted_[rule] = true;
}

void Coverage::startCase() {
  for (const std::uint32_t succession : touched_) counts_[succession] = 0;
  for (const std::uint32_t rule : rulesNoted_) isNoted_[rule] = false;
  touched_.clear();
  rulesNoted_.clear();
  previous_ = 0;
}

bool Coverage::keepCase() {
  for (const std::uint32_t rule : rulesNoted_) fired_[rule] = true;
  const std::size_t before = features_.size();
  for (const std::uint64_t succession : touched_) {
    // Once, twice or thrice, a few times, or more: longer loops are nothing new.
    const auto scale = std::bit_width(std::min(counts_[succession], 8U));
    features_.insert(succession << 8 | scale);
  }
  return features_.size() > before;
}

RuleTally Coverage::tally(std::vector<SymbolId> functions, bool steps) const {
  // One rule of the text may have become several.
  std::map<std::pair<FileId, std::uint32_t>, const RuleInfo*> unfired;
  for (const Rule* rule : reachableRules(definition_, std::move(functions), steps)) {
    if (!isAuthored(definition_, *rule)) continue;
    const RuleInfo& info = definition_.tables().rules[rule->source];
    const auto entry = unfired.try_emplace({info.span.file, info.span.begin}, &info).first;
    if (fired_[rule->source]) entry->second = nullptr;
  }
  RuleTally tally;
  for (const auto& [place, info] : unfired) {
    if (info != nullptr) tally.neverFired.push_back(info);
  }
  tally.fired = unfired.size() - tally.neverFired.size();
  return tally;
}

}  // namespace kiln::generate
