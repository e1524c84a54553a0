#include "configurations/rule_parts.hpp"

#include <algorithm>

#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

/// `concat` for `MAP.concat`; empty for a hook that is not of a collection.
std::string_view collectionOperation(const Signature& signature, const Pattern& pattern) {
  const std::string_view hook = hookOf(signature, pattern);
  const bool known =
      hook.starts_with("MAP.") || hook.starts_with("SET.") || hook.starts_with("LIST.");
  return known ? hook.substr(hook.find('.') + 1) : std::string_view();
}

/// The leaves of a tree whose inner nodes are those for which `joins` holds.
std::vector<const Pattern*> flatten(const Pattern& root,
                                    const std::function<bool(const Pattern&)>& joins) {
  std::vector<const Pattern*> leaves;
  std::vector<const Pattern*> pending{&root};
  while (!pending.empty()) {
    const Pattern* next = pending.back();
    pending.pop_back();
    if (!joins(*next)) {
      leaves.push_back(next);
      continue;
    }
    for (auto child = next->children.rbegin(); child != next->children.rend(); ++child) {
      pending.push_back(&*child);
    }
  }
  return leaves;
}

}  // namespace

void forEachPattern(const Rule& rule, const std::function<void(const Pattern&)>& visit) {
  for (const Pattern& argument : rule.arguments) visit(argument);
  for (const SlotPattern& read : rule.reads) visit(read.pattern);
  for (const Condition& condition : rule.conditions) {
    visit(condition.value);
    if (condition.pattern) visit(*condition.pattern);
  }
  for (const Binding& binding : rule.bindings) visit(binding.value);
  for (const SlotPattern& write : rule.writes) visit(write.pattern);
  for (const Pattern& result : rule.results) visit(result);
}

std::size_t countUses(const Rule& rule, VariableId variable) {
  std::size_t uses = 0;
  forEachPattern(rule, [&](const Pattern& pattern) {
    forEachSubpattern(pattern, [&](const Pattern& part) {
      uses += part.kind == Pattern::Kind::Variable && part.variable == variable ? 1 : 0;
    });
  });
  return uses;
}

VariableId firstUnusedVariable(const Rule& rule) {
  VariableSet used = {0};
  forEachPattern(rule, [&](const Pattern& pattern) { addVariables(pattern, used); });
  for (const Binding& binding : rule.bindings) used.insert(binding.variable);
  return *used.rbegin() + 1;
}

bool isCall(const Signature& signature, const Pattern& pattern) {
  return pattern.kind == Pattern::Kind::Apply &&
         signature[pattern.symbol].kind == SymbolKind::Function &&
         !isCollection(signature, pattern);
}

void addMatchedVariables(const Signature& signature, const Pattern& pattern, VariableSet& bound) {
  checkStack();
  if (pattern.kind == Pattern::Kind::Variable) bound.insert(pattern.variable);
  if (isCall(signature, pattern)) return;
  for (const Pattern& child : pattern.children) addMatchedVariables(signature, child, bound);
}

void blankUnboundCalls(const Signature& signature, Pattern& pattern, const VariableSet& bound,
                       VariableId& wildcard) {
  checkStack();
  if (!isCall(signature, pattern)) {
    for (Pattern& child : pattern.children) blankUnboundCalls(signature, child, bound, wildcard);
  } else if (!usesOnly(pattern, bound)) {
    pattern = Pattern::var(wildcard++, signature[pattern.symbol].sort);
  }
}

std::string_view hookOf(const Signature& signature, const Pattern& pattern) {
  if (pattern.kind != Pattern::Kind::Apply) return {};
  return signature[pattern.symbol].hook;
}

const Pattern* patternAt(const std::vector<SlotPattern>& patterns, SlotId slot) {
  const auto found = std::ranges::find(patterns, slot, &SlotPattern::slot);
  return found == patterns.end() ? nullptr : &found->pattern;
}

std::vector<Condition> conjunctsOf(const Signature& signature, const Rule& rule) {
  const auto isConjunction = [&](const Pattern& pattern) {
    const std::string_view hook = hookOf(signature, pattern);
    return hook == "BOOL.and" || hook == "BOOL.andThen";
  };
  std::vector<Condition> conjuncts;
  for (const Condition& condition : rule.conditions) {
    if (condition.pattern) {
      conjuncts.push_back(condition);
      continue;
    }
    for (const Pattern* part : flatten(condition.value, isConjunction)) {
      conjuncts.push_back({*part});
    }
  }
  return conjuncts;
}

bool isCollection(const Signature& signature, const Pattern& pattern) {
  const std::string_view operation = collectionOperation(signature, pattern);
  return operation == "concat" || operation == "element" || operation == "unit";
}

CollectionParts collectionParts(const Signature& signature, const Pattern& pattern) {
  const auto joins = [&](const Pattern& part) {
    const std::string_view operation = collectionOperation(signature, part);
    return operation == "concat" || operation == "unit";
  };
  CollectionParts parts;
  for (const Pattern* part : flatten(pattern, joins)) {
    const bool isElement = collectionOperation(signature, *part) == "element";
    (isElement ? parts.elements : parts.rest).push_back(part);
  }
  return parts;
}

std::vector<const Pattern*> sequenceParts(const Pattern& pattern) {
  return flatten(pattern, [](const Pattern& part) {
    return part.kind == Pattern::Kind::Apply &&
           (part.symbol == symbols::kSequence || part.symbol == symbols::kEmptyK);
  });
}

bool isStretch(const Signature& signature, const Pattern& pattern) {
  switch (pattern.kind) {
    case Pattern::Kind::Variable:
      return pattern.sort == sorts::kK;
    case Pattern::Kind::Apply:
      return pattern.symbol != symbols::kAbsent && signature[pattern.symbol].sort == sorts::kK;
    case Pattern::Kind::Both:
      return std::ranges::all_of(pattern.children,
                                 [&](const Pattern& side) { return isStretch(signature, side); });
    default:
      return false;
  }
}

}  // namespace kiln
