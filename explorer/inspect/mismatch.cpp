#include "explorer/inspect/mismatch.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "configurations/rule_parts.hpp"
#include "explorer/inspect/unveiling.hpp"
#include "explorer/inspect/wording.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/errors.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln::explorer {
namespace {

constexpr std::size_t kRulesShown = 3;

/// By variable; `kAbsent` for those that are not bound.
using Values = std::vector<Owned>;

/// Puts the failure of one part in words, given the values from the parts before it.
class Reasons {
 public:
  Reasons(const Definition& definition, Machine& machine, const Rule& rule, const Values& values)
      : definition_(definition),
        signature_(definition.signature()),
        machine_(machine),
        names_(definition.tables().rules[rule.source].variables),
        values_(values.begin(), values.end()) {}

  std::string ofPattern(const Pattern& pattern, Term subject) const {
    if (pattern.kind == Pattern::Kind::Variable) return ofVariable(pattern, subject);
    if (pattern.symbol == symbols::kSequence && subject.is(kEmptyK))
      return "there is no further item";
    if (pattern.symbol == symbols::kEmptyK) return fmt::format("{} is left over", show(subject));
    if (isCollection(signature_, pattern)) return ofCollection(pattern, subject);
    if (isBound(pattern))
      return fmt::format("{} is not {}", show(subject), show(evaluate(pattern)));
    if (signature_[pattern.symbol].theory != Theory::Free || pattern.symbol == symbols::kSequence) {
      return fmt::format("there is no way to split {} as the rule asks", show(subject));
    }
    return fmt::format("{} is not of the form `{}`", show(subject),
                       formOf(definition_, pattern.symbol));
  }

  std::string ofCondition(const Condition& condition) const {
    const Pattern& value = condition.value;
    if (condition.pattern) {
      if (!readsInput(value))
        return fmt::format("{} does not match its pattern", show(evaluate(value)));
      return condition.pattern->children.empty() ? "the input has not ended"
                                                 : "the input has no such item next";
    }
    if (const Pattern* test = sortTestIn(value)) {
      return fmt::format("{} is {} of sort {}", show(evaluate(test->children[0])),
                         test == &value ? "not" : "already", sortName(definition_, test->sort));
    }
    return fmt::format("its condition {} is false{}", show(instance(value)), bindingsOf(value));
  }

  /// The test, if the value is one or its negation.
  const Pattern* sortTestIn(const Pattern& value) const {
    const Pattern& test = hookOf(signature_, value) == "BOOL.not" ? value.children[0] : value;
    return test.kind == Pattern::Kind::HasSort ? &test : nullptr;
  }

 private:
  std::string show(Term term) const { return quoted(definition_, term); }
  Owned evaluate(const Pattern& pattern) const { return machine_.evaluate(pattern, values_); }
  std::string_view nameOf(VariableId variable) const {
    return variable < names_.size() ? std::string_view(names_[variable]) : std::string_view();
  }

  template <typename Predicate>
  static bool anyNode(const Pattern& pattern, Predicate wanted) {
    bool found = false;
    forEachSubpattern(pattern, [&](const Pattern& node) { found = found || wanted(node); });
    return found;
  }

  bool isBound(const Pattern& pattern) const {
    return !anyNode(pattern, [this](const Pattern& node) {
      return node.kind == Pattern::Kind::Both ||
             (node.kind == Pattern::Kind::Variable && values_[node.variable].is(kAbsent));
    });
  }

  bool readsInput(const Pattern& value) const {
    return anyNode(value, [this](const Pattern& node) {
      return hookOf(signature_, node).starts_with("STREAM.");
    });
  }

  std::string ofVariable(const Pattern& variable, Term subject) const {
    const std::string_view name = nameOf(variable.variable);
    if (!signature_.hasSort(subject, variable.sort)) {
      return fmt::format("{} is of sort {}, but {} needs {}", show(subject),
                         sortName(definition_, signature_[subject.symbol()].sort),
                         name.empty() ? "the rule" : fmt::format("`{}`", name),
                         sortName(definition_, variable.sort));
    }
    if (!isBound(variable))
      return fmt::format("{} differs from what the rule matches elsewhere", show(subject));
    return fmt::format("{} is not `{}`, which is {}", show(subject), name.empty() ? "_" : name,
                       show(values_[variable.variable]));
  }

  std::string ofCollection(const Pattern& pattern, Term subject) const {
    const SortId sort = signature_[pattern.symbol].sort;
    if (!signature_.hasSort(subject, sort))
      return fmt::format("{} is no {}", show(subject), sortName(definition_, sort));
    const CollectionParts parts = collectionParts(signature_, pattern);
    for (const Pattern* element : parts.elements) {
      if (sort == sorts::kList || !isBound(element->children[0])) continue;
      const Owned key = evaluate(element->children[0]);
      if (sort == sorts::kSet && !sets::contains(subject, key))
        return fmt::format("there is no element {}", show(key));
      if (sort == sorts::kMap && maps::find(subject, key).is(kAbsent))
        return fmt::format("there is no key {}", show(key));
    }
    const std::size_t size = partsOf(signature_, subject).size() / (sort == sorts::kMap ? 2 : 1);
    const std::size_t needed = parts.elements.size();
    if (size < needed || (size > needed && parts.rest.empty())) {
      return fmt::format("the number of elements is {}, but the rule needs {}{}", size,
                         parts.rest.empty() ? "" : "at least ", needed);
    }
    return fmt::format("nothing in {} matches", show(subject));
  }

  /// The value with its variables filled in and its calls left standing.
  Owned instance(const Pattern& value) const {
    checkStack();
    if (value.children.empty() || value.kind != Pattern::Kind::Apply ||
        !isCall(signature_, value) || definition_.production(value.symbol) == nullptr) {
      return evaluate(value);
    }
    std::vector<Owned> arguments;
    for (const Pattern& child : value.children) arguments.push_back(instance(child));
    return makeNode(value.symbol, std::vector<Term>(arguments.begin(), arguments.end()));
  }

  std::string bindingsOf(const Pattern& value) const {
    VariableSet used;
    addVariables(value, used);
    std::string text;
    for (const VariableId variable : used) {
      if (nameOf(variable).empty()) continue;
      text += fmt::format("{} {} = {}", text.empty() ? ", with" : ",", nameOf(variable),
                          show(values_[variable]));
    }
    return text;
  }

  const Definition& definition_;
  const Signature& signature_;
  Machine& machine_;
  const std::vector<std::string>& names_;
  std::vector<Term> values_;
};

std::optional<Values> matchParts(Machine& machine, const Unveiling& unveiling, std::size_t count) {
  const Rule query = unveiling.query(count);
  std::optional<Values> values;
  machine.forEachMatch(machine.engine().compileQuery({query}), [&](const Match& match) {
    values.emplace(unveiling.wildcardOf(unveiling.parts().size()));
    for (std::size_t index = 0; index < query.results.size(); ++index) {
      (*values)[query.results[index].variable] = Owned(match.values[index]);
    }
    return false;
  });
  return values;
}

std::string placeName(const CellLayout& layout, SlotId slot) {
  if (slot >= layout.slots.size())
    return fmt::format("in argument {}, ", slot - layout.slots.size() + 1);
  const std::optional<CellId> cell = layout.slots[slot].cell;
  if (!cell || slot == layout.controlSlot()) return "";
  return fmt::format("{} <{}>, ", layout[*cell].isRepeated() ? "among the" : "in",
                     layout[*cell].name);
}

/// For a rule that describes all of a cell, where the cell holds more, or another kind of thing.
std::string repairOf(const Definition& definition, const Rule& rule, const Unveiling::Part& part,
                     Term subject) {
  const CellLayout& layout = definition.layout();
  const Signature& signature = definition.signature();
  const Pattern* whole = patternAt(rule.reads, part.slot);
  if (whole == nullptr || part.slot >= layout.slots.size() || !layout.slots[part.slot].cell)
    return {};
  const Cell& cell = layout[*layout.slots[part.slot].cell];
  if (part.slot == layout.controlSlot()) {
    const std::vector<const Pattern*> items = sequenceParts(*whole);
    const bool closed = std::ranges::none_of(
        items, [&](const Pattern* item) { return isStretch(signature, *item); });
    if (!closed ||
        (!subject.isNodeOf(symbols::kSequence) && part.pattern->symbol != symbols::kEmptyK))
      return {};
    return fmt::format("the rule describes all of <{0}>; for its front only, write `...</{0}>`",
                       cell.name);
  }
  const bool isVariable = whole->kind == Pattern::Kind::Variable;
  const SortId sort = isVariable ? whole->sort : signature[whole->symbol].sort;
  if (!cell.isLeaf() || sort < sorts::kMap || sort > sorts::kList) return {};
  if (subject.is(kEmptyK)) {
    return fmt::format("in the configuration, start <{}> with `.{}`", cell.name,
                       sortName(definition, sort));
  }
  if (isVariable || !isCollection(signature, *part.pattern) || !signature.hasSort(subject, sort))
    return {};
  const CollectionParts parts = collectionParts(signature, *whole);
  const std::size_t size = partsOf(signature, subject).size() / (sort == sorts::kMap ? 2 : 1);
  if (!parts.rest.empty() || parts.elements.empty() || size <= parts.elements.size()) return {};
  return fmt::format("the rule describes all of <{0}>; for a part, write `<{0}>... ...</{0}>`",
                     cell.name);
}

}  // namespace

Callers callersOfEffects(const System& system) {
  return {system, [](const Symbol& symbol) { return symbol.hook.starts_with("IO."); }};
}

MismatchFinder::MismatchFinder(const Definition& definition, Machine& machine)
    : definition_(definition),
      machine_(machine),
      effects_(callersOfEffects(definition.engine().system())) {}

std::optional<Mismatch> MismatchFinder::find(const Rule& rule) const {
  const CellLayout& layout = definition_.layout();
  const Unveiling unveiling(definition_.signature(), rule, layout.controlSlot());
  std::optional<Values> values = matchParts(machine_, unveiling, 0);
  if (!values) return Mismatch{.reason = "it needs a thread"};

  for (std::size_t count = 0; count < unveiling.parts().size(); ++count) {
    const Unveiling::Part& part = unveiling.parts()[count];
    if (part.condition != nullptr && effects_.include(part.condition->value)) {
      return Mismatch{count, "it has a condition that does input or output"};
    }
    try {
      if (std::optional<Values> further = matchParts(machine_, unveiling, count + 1)) {
        values = std::move(further);
        continue;
      }
      const Reasons reasons(definition_, machine_, rule, *values);
      if (part.condition != nullptr) {
        return Mismatch{count,
                        reasons.ofCondition(*part.condition),
                        {},
                        reasons.sortTestIn(part.condition->value) != nullptr};
      }
      const Owned& subject = (*values)[unveiling.wildcardOf(count)];
      if (subject->is(kAbsent)) return Mismatch{count, "it belongs to no thread"};
      return Mismatch{count,
                      placeName(layout, part.slot) + reasons.ofPattern(*part.pattern, subject),
                      subject, false, repairOf(definition_, rule, part, subject)};
    } catch (const EvaluationError& error) {
      return Mismatch{count,
                      fmt::format("it calls a function that has no value: {}", error.what())};
    }
  }
  return std::nullopt;
}

std::vector<Note> nearestNotes(const Definition& definition,
                               std::vector<std::pair<const Rule*, Mismatch>>& failures) {
  std::ranges::stable_sort(failures, std::greater(),
                           [](const auto& failure) { return failure.second.progress; });
  std::vector<Note> notes;
  std::vector<Span> sentences;
  for (const auto& [rule, mismatch] : failures) {
    const Span span = definition.tables().rules[rule->source].span;
    if (std::ranges::count(sentences, span) != 0) continue;
    sentences.push_back(span);
    if (notes.size() < kRulesShown)
      notes.push_back({"this rule does not apply: " + mismatch.reason, span});
  }
  if (sentences.size() > notes.size()) {
    notes.push_back(
        {fmt::format("further rules that do not apply: {}", sentences.size() - notes.size())});
  }
  return notes;
}

}  // namespace kiln::explorer
