#include "rewriter/system/callers.hpp"

#include <algorithm>
#include <utility>

#include "rewriter/term/stack.hpp"

namespace kiln {

Callers::Callers(const System& system, const std::function<bool(const Symbol&)>& isChosen) {
  for (const Symbol& symbol : system.signature.symbols()) bySymbol_.push_back(isChosen(symbol));
  for (bool grew = true; std::exchange(grew, false);) {
    for (const Rule& equation : system.equations) {
      if (!bySymbol_[equation.function] && include(equation))
        bySymbol_[equation.function] = grew = true;
    }
  }
}

bool Callers::include(const Pattern& value) const {
  checkStack();
  return (value.kind == Pattern::Kind::Apply && bySymbol_[value.symbol]) ||
         std::ranges::any_of(value.children,
                             [this](const Pattern& child) { return include(child); });
}

bool Callers::include(const Rule& rule) const {
  const auto inValue = [this](const Pattern& value) { return include(value); };
  return std::ranges::any_of(rule.conditions, inValue, &Condition::value) ||
         std::ranges::any_of(rule.bindings, inValue, &Binding::value) ||
         std::ranges::any_of(rule.writes, inValue, &SlotPattern::pattern) ||
         std::ranges::any_of(rule.results, inValue);
}

}  // namespace kiln
