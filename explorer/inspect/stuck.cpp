#include "explorer/inspect/stuck.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "configurations/rule_parts.hpp"
#include "explorer/inspect/mismatch.hpp"
#include "explorer/inspect/wording.hpp"
#include "rewriter/collections/sequence.hpp"

namespace kiln::explorer {
namespace {

class StuckFront {
 public:
  StuckFront(const Definition& definition, Machine& machine, SlotId control)
      : definition_(definition),
        signature_(definition.signature()),
        finder_(definition, machine),
        control_(control),
        computation_(machine.slot(control)),
        front_(sequence::head(computation_)) {}

  void explain(Diagnostic& diagnostic) const {
    auto failures = failuresOf(false);
    const bool hasRules = !failures.empty();
    if (!hasRules) failures = failuresOf(true);
    std::ranges::move(nearestNotes(definition_, failures), std::back_inserter(diagnostic.notes));
    if (hasRules) {
      const Mismatch& nearest = failures.front().second;
      diagnostic.help = nearest.repair.empty() ? strictnessHelp(nearest.subject) : nearest.repair;
    } else if (!isResult(front_)) {
      diagnostic.help = valueHelp();
    }
  }

 private:
  bool isResult(Term term) const { return signature_.hasSort(term, sorts::kKResult); }

  bool mayHead(const Pattern& item, Term term) const {
    if (item.kind == Pattern::Kind::Both)
      return mayHead(item.children[0], term) && mayHead(item.children[1], term);
    if (item.kind == Pattern::Kind::Variable) return signature_.hasSort(term, item.sort);
    return std::ranges::count(signature_.overloads(item.symbol), term.symbol()) != 0;
  }

  /// Whether the step is about such a computation, by the first constructor that it asks for.
  bool concerns(const Rule& step, Term computation) const {
    const Pattern* pattern = patternAt(step.reads, control_);
    if (pattern == nullptr) return false;
    const std::vector<const Pattern*> items = sequenceParts(*pattern);
    if (items.empty() || isStretch(signature_, *items[0])) return false;
    if (items[0]->kind == Pattern::Kind::Variable && items.size() > 1 &&
        !isStretch(signature_, *items[1])) {
      return mayHead(*items[1], sequence::head(sequence::tail(computation)));
    }
    return mayHead(*items[0], sequence::head(computation));
  }

  const std::vector<Rule>& steps() const { return definition_.engine().system().steps; }
  RuleKind kindOf(const Rule& step) const { return definition_.tables().rules[step.source].kind; }

  /// A heating rule whose argument is evaluated already has done its work, and is no suspect.
  std::vector<std::pair<const Rule*, Mismatch>> failuresOf(bool cooling) const {
    std::vector<std::pair<const Rule*, Mismatch>> failures;
    for (const Rule& step : steps()) {
      if ((kindOf(step) == RuleKind::Cooling) != cooling || !concerns(step, computation_)) continue;
      std::optional<Mismatch> mismatch = finder_.find(step);
      if (!mismatch || (kindOf(step) == RuleKind::Heating && mismatch->isSortTest)) continue;
      failures.emplace_back(&step, *std::move(mismatch));
    }
    return failures;
  }

  std::string strictnessHelp(Term subject) const {
    const Production* production = definition_.production(front_.symbol());
    const bool couldStep =
        !subject.is(kAbsent) &&
        std::ranges::any_of(steps(), [&](const Rule& step) { return concerns(step, subject); });
    for (unsigned index = 0; production != nullptr && couldStep && index < front_.arity();
         ++index) {
      if (!front_[index].is(subject)) continue;
      if (isResult(subject)) return resultHelp(subject);
      return fmt::format("nothing evaluates {} there; add `strict({})` to the production at {}",
                         quoted(definition_, subject), index + 1,
                         definition_.sources().describe(production->span));
    }
    return {};
  }

  /// A value may well be matched by some rule, but not by one that rewrites it wherever it stands.
  std::string resultHelp(Term subject) const {
    const auto evaluates = [&](const Rule& step) {
      if (!concerns(step, subject)) return false;
      const std::vector<const Pattern*> items = sequenceParts(*patternAt(step.reads, control_));
      return items.size() == 2 && isStretch(signature_, *items[1]);
    };
    if (std::ranges::none_of(steps(), evaluates)) return {};
    return fmt::format("{} is not evaluated, because its sort {} is below KResult",
                       quoted(definition_, subject),
                       sortName(definition_, signature_[subject.symbol()].sort));
  }

  std::string valueHelp() const {
    const Production* production = definition_.production(front_.symbol());
    if (production == nullptr) {
      return fmt::format("if {} is a value, add `syntax KResult ::= {}`; if not, it needs a rule",
                         quoted(definition_, front_),
                         sortName(definition_, signature_[front_.symbol()].sort));
    }
    const std::string form = formOf(definition_, front_.symbol());
    const std::string place = definition_.sources().describe(production->span);
    if (production->kind == ProductionKind::ListNil)
      return fmt::format("if an empty list does nothing, add `rule {} => .K`", form);
    if (production->kind == ProductionKind::ListCons) {
      const std::string& separator = production->items[1].text;
      return fmt::format("to run the list in order, add `rule X:{}{} Xs:{} => X ~> Xs`",
                         sortName(definition_, production->items[0].sort), separator,
                         sortName(definition_, production->sort));
    }
    if (form == "(_)")
      return fmt::format("if these only group, add `[bracket]` to the production at {}", place);
    return fmt::format(
        "`{}`, declared at {}, has no rule; if it is a value, give it a sort below KResult", form,
        place);
  }

  const Definition& definition_;
  const Signature& signature_;
  MismatchFinder finder_;
  SlotId control_;
  Term computation_;
  Term front_;
};

}  // namespace

void explainStuck(const Definition& definition, Machine& machine, Diagnostic& diagnostic) {
  const std::optional<SlotId> control = definition.layout().controlSlot();
  if (!control || machine.slot(*control).is(kAbsent) || machine.slot(*control).is(kEmptyK)) return;
  StuckFront(definition, machine, *control).explain(diagnostic);
}

}  // namespace kiln::explorer
