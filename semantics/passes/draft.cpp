#include "semantics/passes/draft.hpp"

#include <algorithm>

#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

// These serve constant and changeable rules alike.
template <typename AnyPattern, typename Visitor>
void visitVariables(AnyPattern& pattern, const Visitor& visit) {
  checkStack();
  if (pattern.kind == Pattern::Kind::Variable) visit(pattern);
  for (auto& child : pattern.children) visitVariables(child, visit);
}

template <typename AnyRule, typename Visitor>
void visitRuleVariables(AnyRule& rule, const Visitor& visit) {
  for (auto& argument : rule.arguments) visitVariables(argument, visit);
  for (auto& read : rule.reads) visitVariables(read.pattern, visit);
  for (auto& condition : rule.conditions) {
    visitVariables(condition.value, visit);
    if (condition.pattern) visitVariables(*condition.pattern, visit);
  }
  for (auto& binding : rule.bindings) visitVariables(binding.value, visit);
  for (auto& write : rule.writes) visitVariables(write.pattern, visit);
  for (auto& result : rule.results) visitVariables(result, visit);
}

}  // namespace

Pattern Draft::addVariable(SortId sort, std::string name) {
  names.push_back(std::move(name));
  return Pattern::var(static_cast<VariableId>(names.size() - 1), sort);
}

std::vector<unsigned> Draft::countUses() const {
  std::vector<unsigned> uses(names.size());
  visitRuleVariables(rule, [&](const Pattern& variable) { ++uses[variable.variable]; });
  return uses;
}

void Draft::dropIdleSlots(const Signature& signature, const std::vector<SortId>& slotSorts) {
  std::erase_if(rule.writes, [this](const SlotPattern& write) {
    const Pattern* read = findSlot(rule.reads, write.slot);
    return read != nullptr && rebuilds(*read, write.pattern);
  });
  const std::vector<unsigned> uses = countUses();
  std::erase_if(rule.reads, [&](const SlotPattern& read) {
    const Pattern& pattern = read.pattern;
    return pattern.kind == Pattern::Kind::Variable && uses[pattern.variable] == 1 &&
           signature.isSubsort(slotSorts[read.slot], pattern.sort) &&
           findSlot(rule.writes, read.slot) == nullptr;
  });
}

void Draft::renumber() {
  std::vector<std::optional<VariableId>> numbers(names.size());
  std::vector<std::string> kept;
  const auto number = [&](VariableId& variable) {
    if (!numbers[variable]) {
      numbers[variable] = static_cast<VariableId>(kept.size());
      kept.push_back(std::move(names[variable]));
    }
    variable = *numbers[variable];
  };
  visitRuleVariables(rule, [&](Pattern& variable) { number(variable.variable); });
  for (Binding& binding : rule.bindings) number(binding.variable);
  names = std::move(kept);
}

void forEachVariable(const Pattern& pattern, const std::function<void(const Pattern&)>& visit) {
  visitVariables(pattern, visit);
}

Pattern* findSlot(std::vector<SlotPattern>& slots, SlotId slot) {
  const auto found = std::ranges::find(slots, slot, &SlotPattern::slot);
  return found == slots.end() ? nullptr : &found->pattern;
}

bool rebuilds(const Pattern& left, const Pattern& right) {
  checkStack();
  if (left.kind == Pattern::Kind::Both) {
    return rebuilds(left.children[0], right) || rebuilds(left.children[1], right);
  }
  if (left.kind != Pattern::Kind::Apply || right.kind != Pattern::Kind::Apply) return left == right;
  return left.symbol == right.symbol && std::ranges::equal(left.children, right.children, rebuilds);
}

}  // namespace kiln
