#include "semantics/passes/counter.hpp"

#include <utility>

#include "rewriter/system/callers.hpp"
#include "semantics/passes/draft.hpp"

namespace kiln {

void lendCounter(const Vocabulary& words, CompiledDefinition& definition) {
  const Callers drawing(definition.system,
                        [](const Symbol& symbol) { return symbol.hook == "COUNTER.next"; });
  const SlotId counter = words.layout().counter;
  for (Rule& step : definition.system.steps) {
    if (!drawing.include(step)) continue;
    std::vector<std::string>& names = definition.tables.rules[step.source].variables;
    const auto addVariable = [&](SortId sort) {
      names.emplace_back();
      return Pattern::var(static_cast<VariableId>(names.size() - 1), sort);
    };
    Pattern firstFree;
    if (const Pattern* advanced = findSlot(step.writes, counter)) {
      firstFree = *advanced;
      std::erase_if(step.writes, [&](const SlotPattern& write) { return write.slot == counter; });
    } else {
      firstFree = addVariable(sorts::kInt);
      step.reads.push_back({counter, firstFree});
    }
    step.conditions.insert(step.conditions.begin(),
                           {words.call(Primitive::CounterSet, {firstFree})});
    // Writes are evaluated in any order, but all of them after the bindings.
    for (SlotPattern& write : step.writes) {
      if (!drawing.include(write.pattern)) continue;
      const Pattern value = addVariable(definition.system.slots[write.slot]);
      step.bindings.push_back({value.variable, std::exchange(write.pattern, value)});
    }
    step.writes.push_back({counter, words.call(Primitive::CounterGet)});
  }
}

}  // namespace kiln
