#pragma once

#include <string_view>
#include <vector>

#include "semantics/grammar/parsers.hpp"
#include "semantics/passes/compiled.hpp"

namespace kiln {

/// A condition that a pass adds: whether a variable of the rule is of a sort. It is no tree, since
/// the definition need not import the syntax of `notBool`.
struct SortCondition {
  std::string variable;
  SortId sort = sorts::kKResult;
  bool holds = true;
};

/// A rule or a context on its way through the passes.
struct SourceRule {
  Sentence sentence;
  RuleKind kind = RuleKind::Written;
  std::vector<SortCondition> sortConditions;
};

constexpr int kOwisePriority = 200;
/// A written priority is below this one.
constexpr int kLastPriority = 1'000'000;

/// By `priority` or `owise`.
int priorityOf(const Sources& sources, const Attributes& attributes);
/// The sort to which a hole is evaluated: `result`, or else KResult.
SortId resultSortOf(const DefinitionTables& tables, const Attributes& attributes);
/// The sort that an attribute names.
SortId namedSort(const DefinitionTables& tables, std::string_view name, Span span);
/// The parts of an attribute's value, without the blanks around them. None if it is blank.
std::vector<std::string_view> splitValue(std::string_view value, char separator);

}  // namespace kiln
