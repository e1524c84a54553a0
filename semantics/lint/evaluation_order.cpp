#include <fmt/core.h>

#include <algorithm>

#include "configurations/rule_parts.hpp"
#include "semantics/lint/lint.hpp"
#include "semantics/passes/source_rule.hpp"

namespace kiln::lint {
namespace {

class OrderChecker {
 public:
  OrderChecker(const CompiledDefinition& compiled, std::vector<Diagnostic>& warnings)
      : tables_(compiled.tables),
        signature_(compiled.system.signature),
        steps_(compiled.system.steps),
        warnings_(warnings) {}

  void checkOwise() {
    if (!tables_.layout.threads) return;
    for (const Rule& step : steps_) {
      if (step.priority != kOwisePriority || !tables_.layout.needsFocus(step)) continue;
      add(warning(infoOf(step).span,
                  "this `owise` rule waits until no other rule applies in any thread",
                  "to let its thread go on at once, say in a `requires` when it applies"));
    }
  }

  void checkStrictness() {
    // With rules for `isKResult`, sorts do not tell what is a result.
    if (tables_.layout.resultTest) return;
    std::vector<Hole> holes;
    for (const Rule& step : steps_) {
      if (const std::optional<Hole> hole = holeOf(step)) holes.push_back(*hole);
    }
    if (holes.empty()) return;
    const auto isValue = [this](const Symbol& symbol) { return isResult(symbol.sort); };
    if (std::ranges::none_of(signature_.symbols(), isValue)) {
      return add(warning(holes[0].production->span,
                         "this production is strict, but no term is a KResult, so the evaluation "
                         "of an argument never ends",
                         "say which terms are values, as in `syntax KResult ::= Int`"));
    }
    for (const Hole& hole : holes) {
      const Symbol& symbol = signature_[hole.symbol];
      if (!isResult(symbol.sort) || symbol.overloadKey != 0) continue;
      return add(warning(
          hole.production->span,
          fmt::format("this production is strict, but every {} is a KResult, and so counts as "
                      "evaluated",
                      signature_.sorts()[symbol.sort].name),
          "put only the sorts of values below KResult, as in `syntax KResult ::= Int`"));
    }
    for (const Hole& hole : holes) checkCanCool(hole);
    for (const Rule& step : steps_) {
      if (infoOf(step).kind == RuleKind::Written) checkWaitsForArguments(step, holes);
    }
  }

 private:
  /// An argument that `strict` or `seqstrict` evaluates to a KResult.
  struct Hole {
    SymbolId symbol = symbols::kAbsent;
    std::size_t index = 0;
    const Production* production = nullptr;
  };

  const RuleInfo& infoOf(const Rule& step) const { return tables_.rules[step.source]; }
  bool isResult(SortId sort) const { return signature_.isSubsort(sort, sorts::kKResult); }

  void add(Diagnostic found) {
    if (warnings_.empty() || warnings_.back().span != found.span ||
        warnings_.back().message != found.message)
      warnings_.push_back(std::move(found));
  }

  /// The constructor that the step wants at the front of <k>, or null.
  const Pattern* frontOf(const Rule& step) const {
    const std::optional<SlotId> control = tables_.layout.controlSlot();
    const Pattern* computation = control ? patternAt(step.reads, *control) : nullptr;
    if (computation == nullptr) return nullptr;
    const std::vector<const Pattern*> items = sequenceParts(*computation);
    return !items.empty() && items[0]->kind == Pattern::Kind::Apply ? items[0] : nullptr;
  }

  std::optional<Hole> holeOf(const Rule& step) const {
    const RuleInfo& info = infoOf(step);
    const Pattern* front = info.kind == RuleKind::Heating ? frontOf(step) : nullptr;
    if (front == nullptr || tables_.productionOfSymbol[front->symbol] == kNoProduction) return {};
    const Production& production =
        tables_.syntax.productions[tables_.productionOfSymbol[front->symbol]];
    const auto isResultTest = [](const Condition& condition) {
      const std::vector<Pattern>& operands = condition.value.children;
      return operands.size() == 1 && operands[0].kind == Pattern::Kind::HasSort &&
             operands[0].sort == sorts::kKResult;
    };
    if (production.span != info.span || std::ranges::none_of(step.conditions, isResultTest))
      return {};
    for (std::size_t index = 0; index < front->children.size(); ++index) {
      const Pattern& child = front->children[index];
      if (child.kind == Pattern::Kind::Variable && info.variables[child.variable] == "HOLE")
        return Hole{front->symbol, index, &production};
    }
    return {};
  }

  /// Whether every term that fits is a token and no result, as an `Id` is.
  bool holdsOnlyNames(const Hole& hole) const {
    const SortId sort = signature_[hole.symbol].arguments[hole.index];
    const auto isNoToken = [&](const Symbol& symbol) {
      return symbol.kind != SymbolKind::Function && signature_.isSubsort(symbol.sort, sort) &&
             (symbol.kind != SymbolKind::Token || isResult(symbol.sort));
    };
    return signature_.atomSymbol(sort) && std::ranges::none_of(signature_.symbols(), isNoToken);
  }

  void checkCanCool(const Hole& hole) {
    if (!holdsOnlyNames(hole)) return;
    const SortId sort = signature_[hole.symbol].arguments[hole.index];
    add(warning(
        hole.production->span,
        fmt::format("argument {} is strict, but no {} is a KResult, so it can never be put back",
                    hole.index + 1, signature_.sorts()[sort].name),
        "list only the arguments to evaluate, as in `strict(2)`"));
  }

  void checkWaitsForArguments(const Rule& step, const std::vector<Hole>& holes) {
    const Pattern* front = frontOf(step);
    if (front == nullptr || !step.conditions.empty() || step.priority != kDefaultPriority) return;
    // A rule that takes an unevaluated argument apart means to go before the strictness.
    const auto isUnevaluated = [this](const Pattern& child) {
      return child.kind == Pattern::Kind::Apply && !isResult(signature_[child.symbol].sort);
    };
    for (const Hole& hole : holes) {
      if (hole.symbol == front->symbol && isUnevaluated(front->children[hole.index])) return;
    }
    for (const Hole& hole : holes) {
      if (hole.symbol != front->symbol || holdsOnlyNames(hole)) continue;
      const Pattern& argument = front->children[hole.index];
      if (argument.kind != Pattern::Kind::Variable || isResult(argument.sort) ||
          !signature_.isSubsort(signature_[hole.symbol].arguments[hole.index], argument.sort)) {
        continue;
      }
      const std::string& name = infoOf(step).variables[argument.variable];
      if (name.empty() || name.starts_with('_') || matchedElsewhere(step, argument)) continue;
      return add(warning(
          infoOf(step).span,
          fmt::format("this rule applies before `{}` is evaluated, since `{}` matches any {}", name,
                      name, signature_.sorts()[argument.sort].name),
          narrowingHelp(name, argument.sort),
          {{fmt::format("argument {} is strict here", hole.index + 1), hole.production->span}}));
    }
  }

  static bool matchedElsewhere(const Rule& step, const Pattern& variable) {
    return countUses({.reads = step.reads}, variable.variable) > 1;
  }

  std::string narrowingHelp(std::string_view variable, SortId sort) const {
    std::optional<SortId> best;
    for (SortId id = 0; id < signature_.sorts().size(); ++id) {
      if (isResult(id) && signature_.isSubsort(id, sort) &&
          (!best || signature_.isSubsort(*best, id))) {
        best = id;
      }
    }
    if (!best) return "if it is not to be evaluated first, list only the others, as in `strict(1)`";
    return fmt::format("give it the sort of its values, as in `{}:{}`", variable,
                       signature_.sorts()[*best].name);
  }

  const DefinitionTables& tables_;
  const Signature& signature_;
  const std::vector<Rule>& steps_;
  std::vector<Diagnostic>& warnings_;
};

}  // namespace

void checkEvaluationOrder(const CompiledDefinition& compiled, std::vector<Diagnostic>& warnings) {
  OrderChecker checker(compiled, warnings);
  checker.checkOwise();
  checker.checkStrictness();
}

}  // namespace kiln::lint
