// How far down the control slot a step looks, which decides whether it may be taken in a nested
// run.
#include <algorithm>

#include "rewriter/match/lowering.hpp"
#include "rewriter/match/parts.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

constexpr std::uint32_t kWholeSlot = ~std::uint32_t{0};

std::size_t countUses(VariableId variable, const Pattern& pattern) {
  checkStack();
  std::size_t uses =
      pattern.kind == Pattern::Kind::Variable && pattern.variable == variable ? 1 : 0;
  for (const Pattern& child : pattern.children) uses += countUses(variable, child);
  return uses;
}

std::size_t usesInMatching(VariableId variable, const Rule& rule) {
  std::size_t uses = 0;
  for (const SlotPattern& read : rule.reads) uses += countUses(variable, read.pattern);
  for (const Condition& condition : rule.conditions) {
    uses += countUses(variable, condition.value);
    if (condition.pattern) uses += countUses(variable, *condition.pattern);
  }
  return uses;
}

std::size_t usesInResults(VariableId variable, const Rule& rule) {
  std::size_t uses = 0;
  for (const Binding& binding : rule.bindings) uses += countUses(variable, binding.value);
  for (const SlotPattern& write : rule.writes) uses += countUses(variable, write.pattern);
  return uses;
}

}  // namespace

void Lowering::measureReach() {
  const SlotId control = *unit_.system.controlSlot;
  const auto read = std::ranges::find(rule_.reads, control, &SlotPattern::slot);
  const auto write = std::ranges::find(rule_.writes, control, &SlotPattern::slot);
  if (read == rule_.reads.end()) {
    clause_.keepsRest = write == rule_.writes.end();
    return;
  }
  const auto parts = flatten(unit_.signature, symbols::kSequence, read->pattern);
  const auto stretch = std::ranges::find_if(
      parts, [&](const Pattern* part) { return isStretch(symbols::kSequence, *part); });
  clause_.reach = stretch - parts.begin();
  if (clause_.reach >= 2 && parts[1]->kind != Pattern::Kind::Variable) {
    clause_.second = headsOf(*parts[1]);
  }
  if (stretch == parts.end()) {
    ++clause_.reach;
    return;
  }
  const Pattern& rest = **stretch;
  if (stretch + 1 != parts.end() || rest.kind != Pattern::Kind::Variable ||
      usesInMatching(rest.variable, rule_) != 1) {
    clause_.reach = kWholeSlot;
    return;
  }
  const std::size_t uses = usesInResults(rest.variable, rule_);
  if (write == rule_.writes.end()) {
    clause_.keepsRest = uses == 0;
    return;
  }
  const auto written = flatten(unit_.signature, symbols::kSequence, write->pattern);
  clause_.keepsRest = uses == 1 && !written.empty() && isSameTerm(*written.back(), rest);
}

}  // namespace kiln
