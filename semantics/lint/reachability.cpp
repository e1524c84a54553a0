// A rule is hidden by another if it is an instance of it as written. That holds modulo any axioms,
// so the check is sound, though it misses a rule that only several others cover together.
#include <algorithm>
#include <map>

#include "configurations/rule_parts.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/lint/lint.hpp"

namespace kiln::lint {
namespace {

/// Pairs are quadratic in the rules of one function. Beyond this many, the rest go unchecked.
constexpr std::size_t kMostComparisons = 2'000'000;

class Subsumption {
 public:
  explicit Subsumption(const CompiledDefinition& compiled)
      : system_(compiled.system), signature_(system_.signature), layout_(compiled.tables.layout) {}

  /// Whether `general` applies wherever `special` does.
  bool holds(const Rule& general, const Rule& special) {
    bound_.clear();
    const auto coversRead = [&](const SlotPattern& read) {
      if (const Pattern* other = patternAt(special.reads, read.slot))
        return covers(read.pattern, *other);
      // The slots of a thread may be absent, which not even a variable matches.
      const bool present = !layout_.threads || !layout_.threads->owns(read.slot);
      return present && read.pattern.kind == Pattern::Kind::Variable &&
             signature_.isSubsort(system_.slots[read.slot], read.pattern.sort) &&
             bind(read.pattern.variable, nullptr);
    };
    const auto isImplied = [&](const Condition& condition) {
      return !condition.pattern && std::ranges::any_of(special.conditions, [&](const Condition& c) {
        return !c.pattern && isInstance(condition.value, c.value);
      });
    };
    return coversAll(general.arguments, special.arguments) &&
           std::ranges::all_of(general.reads, coversRead) &&
           std::ranges::all_of(general.conditions, isImplied);
  }

 private:
  /// A null value is one that no pattern spells.
  using Value = std::pair<VariableId, const Pattern*>;

  bool bind(VariableId variable, const Pattern* value) {
    const auto known = std::ranges::find(bound_, variable, &Value::first);
    if (known != bound_.end())
      return value != nullptr && known->second != nullptr && *known->second == *value;
    bound_.emplace_back(variable, value);
    return true;
  }

  bool hasSort(const Pattern& pattern, SortId sort) const {
    if (pattern.kind == Pattern::Kind::Variable) return signature_.isSubsort(pattern.sort, sort);
    if (pattern.kind == Pattern::Kind::Both)
      return hasSort(pattern.children[0], sort) || hasSort(pattern.children[1], sort);
    return pattern.symbol != symbols::kAbsent &&
           signature_.isSubsort(signature_[pattern.symbol].sort, sort);
  }

  bool covers(const Pattern& general, const Pattern& special) {
    checkStack();
    if (general.kind == Pattern::Kind::Variable)
      return hasSort(special, general.sort) && bind(general.variable, &special);
    if (general.kind == Pattern::Kind::Both)
      return covers(general.children[0], special) && covers(general.children[1], special);
    if (special.kind == Pattern::Kind::Both) return covers(general, special.children[0]);
    return general.kind == special.kind && general.symbol == special.symbol &&
           general.text == special.text && coversAll(general.children, special.children);
  }

  bool coversAll(const std::vector<Pattern>& general, const std::vector<Pattern>& special) {
    return std::ranges::equal(general, special,
                              [this](const Pattern& a, const Pattern& b) { return covers(a, b); });
  }

  bool isInstance(const Pattern& general, const Pattern& special) const {
    checkStack();
    if (general.kind == Pattern::Kind::Variable) {
      const auto known = std::ranges::find(bound_, general.variable, &Value::first);
      return known != bound_.end() && known->second != nullptr && *known->second == special;
    }
    return general.kind == special.kind && general.symbol == special.symbol &&
           general.sort == special.sort && general.text == special.text &&
           std::ranges::equal(
               general.children, special.children,
               [this](const Pattern& a, const Pattern& b) { return isInstance(a, b); });
  }

  const System& system_;
  const Signature& signature_;
  const CellLayout& layout_;
  std::vector<Value> bound_;
};

/// Among steps of one priority a search takes each, but a function takes its first rule.
bool goesFirst(const Rule& first, const Rule& second) {
  if (first.priority != second.priority) return first.priority < second.priority;
  return first.function != symbols::kAbsent && first.source < second.source;
}

}  // namespace

void checkReachability(const CompiledDefinition& compiled, std::vector<Diagnostic>& warnings) {
  const std::vector<RuleInfo>& infos = compiled.tables.rules;
  std::map<SymbolId, std::vector<const Rule*>> rivals;
  for (const auto* rules : {&compiled.system.equations, &compiled.system.steps}) {
    for (const Rule& rule : *rules) {
      if (infos[rule.source].kind == RuleKind::Written) rivals[rule.function].push_back(&rule);
    }
  }
  Subsumption subsumption(compiled);
  std::size_t comparisons = 0;
  for (auto& [function, rules] : rivals) {
    std::vector<const Rule*> ordered = rules;
    std::ranges::stable_sort(ordered, {}, &Rule::priority);
    const auto hiderOf = [&](const Rule& rule) -> const Rule* {
      for (const Rule* other : ordered) {
        if (!goesFirst(*other, rule) || ++comparisons > kMostComparisons) break;
        if (infos[other->source].span != infos[rule.source].span && subsumption.holds(*other, rule))
          return other;
      }
      return nullptr;
    };
    // One sentence may have become several rules, which are then neighbours.
    for (auto first = rules.begin(); first != rules.end();) {
      const Rule& rule = **first;
      const Span span = infos[rule.source].span;
      const auto last = std::find_if(
          first, rules.end(), [&](const Rule* each) { return infos[each->source].span != span; });
      const Rule* hider = hiderOf(rule);
      // That is how a variant of a language replaces one of its rules.
      const bool overridden = hider != nullptr &&
                              hider->priority < std::min(rule.priority, kDefaultPriority) &&
                              infos[hider->source].span.file != span.file;
      if (hider != nullptr && !overridden &&
          std::all_of(first + 1, last, [&](const Rule* each) { return hiderOf(*each); })) {
        warnings.push_back(warning(
            span, "this rule never applies",
            hider->priority == rule.priority
                ? "if that one is for the remaining cases, mark it `[owise]`"
                : "narrow that one, or change the priority of either",
            {{"this one goes first, and matches all that it does", infos[hider->source].span}}));
      }
      first = last;
    }
  }
}

}  // namespace kiln::lint
