// `#let`, `#fun` and `:=K` match in the middle of a term. Each becomes a function of the subject
// and of the variables that it captures.
#include <algorithm>
#include <utility>

#include "semantics/passes/alternatives.hpp"
#include "semantics/passes/cell_lowering.hpp"
#include "semantics/passes/lowering.hpp"

namespace kiln {

Pattern RuleLowering::let(const Ast& tree) {
  Pattern subject = lower(tree.children[1], Side::Right);
  // With two children, the first holds both the pattern and the body, in its rewrites.
  const Ast* body = tree.children.size() > 2 ? &tree.children[2] : nullptr;
  if (body == nullptr && findRewrite(tree.children[0]) == nullptr) {
    words.reject(tree.span, "this `#fun` rewrites nothing",
                 "write `#fun(PATTERN => RESULT)(ARGUMENT)`");
  }
  if (emitter_ != nullptr) return lift(tree, std::move(subject), body);

  const Scope outer = scope;
  unbind(tree.children[0]);
  Pattern pattern = lower(tree.children[0], Side::Left);
  draft.rule.conditions.push_back({std::move(subject), std::move(pattern)});
  Pattern result = lower(body != nullptr ? *body : tree.children[0], Side::Right);
  scope = outer;
  return result;
}

Pattern RuleLowering::matches(const Ast& tree) {
  if (emitter_ == nullptr) {
    words.reject(
        tree.span,
        "here `:=K` can only be a whole conjunct of `requires`, and `:/=K` is not supported",
        "put the test in a function of the definition");
  }
  return lift(tree, lower(tree.children[1], Side::Right), nullptr);
}

void RuleLowering::unbind(const Ast& pattern) {
  const Ast left = project(pattern, Side::Left);
  forEachNode(left, [this](const Ast& node) {
    if (node.kind == AstKind::Variable) scope.erase(node.text);
  });
}

Rule RuleLowering::lowerCase(const Ast& tree, const Ast& pattern, const Ast* body,
                             std::map<VariableId, Pattern>& captured) {
  const bool binds = tree.kind == AstKind::Let;
  const Scope outer = scope;
  std::vector<Condition> outerConditions = std::exchange(draft.rule.conditions, {});
  if (binds) unbind(pattern);
  cells_->survey(pattern);

  Rule equation;
  const std::size_t firstLocal = draft.names.size();
  equation.arguments.push_back(lower(pattern, Side::Left));
  const std::size_t endOfLocals = draft.names.size();
  equation.results.push_back(binds ? lower(body != nullptr ? *body : pattern, Side::Right)
                                   : booleanPattern(true));
  equation.conditions = std::exchange(draft.rule.conditions, std::move(outerConditions));
  scope = outer;

  const auto capture = [&](const Pattern& variable) {
    if (variable.variable < firstLocal || variable.variable >= endOfLocals)
      captured[variable.variable] = variable;
  };
  forEachVariable(equation.arguments[0], capture);
  forEachVariable(equation.results[0], capture);
  for (const Condition& condition : equation.conditions) {
    forEachVariable(condition.value, capture);
    if (condition.pattern) forEachVariable(*condition.pattern, capture);
  }
  return equation;
}

Pattern RuleLowering::lift(const Ast& tree, Pattern subject, const Ast* body) {
  std::map<VariableId, Pattern> captured;
  std::vector<Rule> equations;
  for (Ast& pattern : splitAlternatives(words.tables().sources, tree.children[0])) {
    equations.push_back(
        lowerCase(tree, alternatives_.emplace_back(std::move(pattern)), body, captured));
  }
  const bool binds = tree.kind == AstKind::Let;
  if (!binds) {
    equations.push_back({.arguments = {draft.addVariable(sorts::kK)},
                         .results = {booleanPattern(false)},
                         .priority = kDefaultPriority + 1});
  }

  std::vector<SortId> argumentSorts{sorts::kK};
  Pattern call = Pattern::apply(symbols::kAbsent);
  call.children.push_back(std::move(subject));
  for (const auto& [id, variable] : captured) {
    argumentSorts.push_back(variable.sort);
    call.children.push_back(variable);
  }
  call.symbol = emitter_->addFunction(binds ? "#let" : "#matches", argumentSorts,
                                      binds ? tree.sort : sorts::kBool);
  for (Rule& equation : equations) {
    equation.function = call.symbol;
    equation.arguments.insert(equation.arguments.end(), call.children.begin() + 1,
                              call.children.end());
    emitter_->emit({std::move(equation), draft.names},
                   {.span = tree.span, .kind = RuleKind::Generated});
  }
  return call;
}

}  // namespace kiln
