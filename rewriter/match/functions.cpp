#include "rewriter/match/functions.hpp"

#include <algorithm>

#include "rewriter/builtins/hook.hpp"
#include "rewriter/match/primitives.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

Evaluation evaluationOf(const Symbol& symbol, bool hasEquations) {
  if (symbol.kind != SymbolKind::Function) {
    return hasEquations ? Evaluation::Equations : Evaluation::Constructor;
  }
  if (isPrimitive(symbol)) return Evaluation::Primitive;
  const bool isBuiltIn = !symbol.hook.empty() && findHook(symbol.hook) != nullptr;
  return hasEquations && !isBuiltIn ? Evaluation::Equations : Evaluation::Hook;
}

void addSymbols(const Pattern& pattern, std::set<SymbolId>& found) {
  checkStack();
  if (pattern.kind == Pattern::Kind::Apply) found.insert(pattern.symbol);
  for (const Pattern& child : pattern.children) addSymbols(child, found);
}

std::set<SymbolId> symbolsOf(const Rule& rule) {
  std::set<SymbolId> found;
  for (const Pattern& argument : rule.arguments) addSymbols(argument, found);
  for (const SlotPattern& read : rule.reads) addSymbols(read.pattern, found);
  for (const Condition& condition : rule.conditions) {
    addSymbols(condition.value, found);
    if (condition.pattern) addSymbols(*condition.pattern, found);
  }
  for (const Binding& binding : rule.bindings) addSymbols(binding.value, found);
  for (const Pattern& result : rule.results) addSymbols(result, found);
  return found;
}

}  // namespace

Functions::Functions(const System& system) : entries_(system.signature.symbols().size()) {
  const Signature& signature = system.signature;
  for (RuleId id = 0; id < system.equations.size(); ++id) {
    const Rule& rule = system.equations[id];
    const Symbol& symbol = signature[rule.function];
    if (symbol.theory != Theory::Free && symbol.kind != SymbolKind::Function) {
      throw RuleError("a rule cannot rewrite a constructor with axioms wherever it occurs",
                      rule.source);
    }
    if (symbol.kind == SymbolKind::Function) {
      entries_[rule.function].equations.push_back(id);
      continue;
    }
    for (const SymbolId overload : signature.overloads(rule.function)) {
      entries_[overload].equations.push_back(id);
    }
  }
  for (std::size_t symbol = 0; symbol < entries_.size(); ++symbol) {
    Entry& entry = entries_[symbol];
    std::ranges::stable_sort(entry.equations, {},
                             [&](RuleId id) { return system.equations[id].priority; });
    entry.evaluation = evaluationOf(signature[symbol], !entry.equations.empty());
  }
  findSlotsRead(system);
}

void Functions::findSlotsRead(const System& system) {
  const auto reads = [](const Rule& rule) { return !rule.reads.empty(); };
  if (std::ranges::none_of(system.equations, reads)) return;
  std::vector<std::vector<SymbolId>> callers(entries_.size());
  std::vector<std::pair<SymbolId, SlotId>> pending;
  for (std::size_t symbol = 0; symbol < entries_.size(); ++symbol) {
    for (const RuleId id : entries_[symbol].equations) {
      const Rule& rule = system.equations[id];
      for (const SymbolId callee : symbolsOf(rule)) callers[callee].push_back(symbol);
      for (const SlotPattern& read : rule.reads) pending.emplace_back(symbol, read.slot);
    }
  }
  while (!pending.empty()) {
    const auto [symbol, slot] = pending.back();
    pending.pop_back();
    if (!entries_[symbol].slotsRead.insert(slot).second) continue;
    for (const SymbolId caller : callers[symbol]) pending.emplace_back(caller, slot);
  }
}

bool Functions::anyReads(SlotId slot) const {
  return std::ranges::any_of(entries_,
                             [&](const Entry& entry) { return entry.slotsRead.contains(slot); });
}

}  // namespace kiln
