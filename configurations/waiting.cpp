#include "configurations/waiting.hpp"

#include <algorithm>

#include "configurations/rule_parts.hpp"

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
    const Pattern* control = patternAt(reads, layout_.controlSlot().value());
    return control != nullptr &&
           (control->kind != Pattern::Kind::Variable || control->sort != sorts::kK);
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
        addMatchedVariables(system_.signature, read.pattern, bound);
      }
    }
    VariableId wildcard = firstUnusedVariable(system_.steps[step]);
    for (SlotPattern& read : query.reads)
      blankUnboundCalls(system_.signature, read.pattern, bound, wildcard);
    for (Condition& condition : conjunctsOf(system_.signature, system_.steps[step])) {
      if (!usesOnly(condition.value, bound) || dependsOnShared(condition.value)) {
        relaxed = true;
        continue;
      }
      if (condition.pattern) {
        addMatchedVariables(system_.signature, *condition.pattern, bound);
        blankUnboundCalls(system_.signature, *condition.pattern, bound, wildcard);
      }
      query.conditions.push_back(std::move(condition));
    }
    if (!relaxed) return;
    result_.queries.push_back(std::move(query));
    result_.steps.push_back(step);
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
