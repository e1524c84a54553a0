#include "configurations/waiting.hpp"

#include <algorithm>

#include "configurations/variables.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

class Relaxer {
 public:
  Relaxer(const CellLayout& layout, const System& system)
      : layout_(layout), threads_(*layout.threads), system_(system) {
    findSharedSlots();
    findSharedFunctions();
  }

  WaitingRules relaxAll() {
    for (RuleId step = 0; step < system_.steps.size(); ++step) {
      const std::vector<SlotPattern>& reads = system_.steps[step].reads;
      if (layout_.needsFocus(system_.steps[step])) relax(step, reads, false);
      // In a rendezvous, the thread that is not the rule's focus waits too.
      for (const SlotPattern& read : reads) {
        if (read.slot != threads_.others) continue;
        forEachSubpattern(read.pattern, [&](const Pattern& part) {
          if (isThread(part)) relax(step, readsOfThread(part), true);
        });
      }
    }
    return std::move(result_);
  }

 private:
  void findSharedSlots() {
    sharedSlots_.resize(system_.slots.size());
    for (const Rule& step : system_.steps) {
      for (const SlotPattern& write : step.writes) {
        if (!threads_.owns(write.slot)) sharedSlots_[write.slot] = true;
      }
    }
    sharedSlots_[threads_.others] = true;
    // No thread can bring more input.
    if (const auto input = layout_.streamSlot(Stream::Input)) sharedSlots_[*input] = false;
  }

  /// Those that read a shared slot, or call one that does.
  void findSharedFunctions() {
    sharedFunctions_.resize(system_.signature.symbols().size());
    const auto callsShared = [&](const Pattern& pattern) { return dependsOnShared(pattern); };
    for (bool grew = true; grew;) {
      grew = false;
      for (const Rule& equation : system_.equations) {
        if (sharedFunctions_[equation.function]) continue;
        if (std::ranges::any_of(equation.reads, [&](auto& read) { return isShared(read); }) ||
            std::ranges::any_of(equation.results, callsShared) ||
            std::ranges::any_of(equation.conditions, callsShared, &Condition::value)) {
          sharedFunctions_[equation.function] = grew = true;
        }
      }
    }
  }

  bool isShared(const SlotPattern& read) const { return sharedSlots_[read.slot]; }

  bool dependsOnShared(const Pattern& pattern) const {
    bool depends = false;
    forEachSubpattern(pattern, [&](const Pattern& part) {
      depends = depends || (part.kind == Pattern::Kind::Apply && sharedFunctions_[part.symbol]);
    });
    return depends;
  }

  bool isThread(const Pattern& pattern) const {
    return pattern.kind == Pattern::Kind::Apply && pattern.symbol == layout_[threads_.cell].symbol;
  }

  std::vector<SlotPattern> readsOfThread(const Pattern& thread) const {
    std::vector<SlotPattern> reads;
    for (SlotId field = 0; field < thread.children.size(); ++field) {
      reads.push_back({threads_.firstField + field, thread.children[field]});
    }
    return reads;
  }

  /// A step that asks nothing of `<k>` is not one that the computation is held up by.
  bool looksAtComputation(const std::vector<SlotPattern>& reads) const {
    const auto read = std::ranges::find(reads, layout_.controlSlot().value(), &SlotPattern::slot);
    return read != reads.end() &&
           (read->pattern.kind != Pattern::Kind::Variable || read->pattern.sort != sorts::kK);
  }

  void relax(RuleId step, const std::vector<SlotPattern>& reads, bool relaxed) {
    if (!looksAtComputation(reads)) return;
    Rule query{.source = system_.steps[step].source};
    VariableSet bound;
    for (const SlotPattern& read : reads) {
      if (isShared(read)) {
        relaxed = true;
      } else {
        query.reads.push_back(read);
        addMatchedVariables(read.pattern, bound);
      }
    }
    VariableId wildcard = firstUnusedVariable(system_.steps[step]);
    for (SlotPattern& read : query.reads) blankUnboundCalls(read.pattern, bound, wildcard);
    for (Condition condition : system_.steps[step].conditions) {
      if (!usesOnly(condition.value, bound) || dependsOnShared(condition.value)) {
        relaxed = true;
        continue;
      }
      if (condition.pattern) {
        addMatchedVariables(*condition.pattern, bound);
        blankUnboundCalls(*condition.pattern, bound, wildcard);
      }
      query.conditions.push_back(std::move(condition));
    }
    if (!relaxed) return;
    result_.queries.push_back(std::move(query));
    result_.steps.push_back(step);
  }

  /// Whether a left side evaluates this and compares, and so binds nothing within it.
  bool isCall(const Pattern& pattern) const {
    if (pattern.kind != Pattern::Kind::Apply) return false;
    const Symbol& symbol = system_.signature[pattern.symbol];
    const std::string_view hook = symbol.hook;
    const bool ofCollections =
        hook.starts_with("MAP.") || hook.starts_with("SET.") || hook.starts_with("LIST.");
    const bool builds =
        hook.ends_with(".concat") || hook.ends_with(".element") || hook.ends_with(".unit");
    return symbol.kind == SymbolKind::Function && !(ofCollections && builds);
  }

  void addMatchedVariables(const Pattern& pattern, VariableSet& bound) const {
    checkStack();
    if (pattern.kind == Pattern::Kind::Variable) bound.insert(pattern.variable);
    if (isCall(pattern)) return;
    for (const Pattern& child : pattern.children) addMatchedVariables(child, bound);
  }

  void blankUnboundCalls(Pattern& pattern, const VariableSet& bound, VariableId& wildcard) const {
    checkStack();
    if (!isCall(pattern)) {
      for (Pattern& child : pattern.children) blankUnboundCalls(child, bound, wildcard);
    } else if (!usesOnly(pattern, bound)) {
      pattern = Pattern::var(wildcard++, system_.signature[pattern.symbol].sort);
    }
  }

  static VariableId firstUnusedVariable(const Rule& step) {
    VariableSet used = {0};
    for (const SlotPattern& read : step.reads) addVariables(read.pattern, used);
    for (const Condition& condition : step.conditions) {
      if (condition.pattern) addVariables(*condition.pattern, used);
    }
    return *used.rbegin() + 1;
  }

  const CellLayout& layout_;
  const ThreadSlots& threads_;
  const System& system_;
  std::vector<bool> sharedSlots_;
  std::vector<bool> sharedFunctions_;
  WaitingRules result_;
};

}  // namespace

WaitingRules waitingRules(const CellLayout& layout, const System& system) {
  return layout.threads ? Relaxer(layout, system).relaxAll() : WaitingRules{};
}

}  // namespace kiln
