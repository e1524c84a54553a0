#include "explorer/reduce/touch.hpp"

#include <algorithm>

#include "rewriter/term/errors.hpp"

namespace kiln::explorer {
namespace {

void addTouches(const Plan::ProbeOrigin& origin, std::span<const Term> keys, Touches& touches) {
  for (const Access& access : origin.probe->accesses) {
    const auto add = [&](Term key, Term /*value*/ = kAbsent) {
      touches.push_back({origin.step, access.slot, access.writes, Owned(key)});
    };
    if (access.extent == Access::Extent::Whole) {
      add(kAbsent);
      continue;
    }
    if (access.extent == Access::Extent::Key) {
      add(keys.front());
    } else {
      trie::forEach(keys.front(), add);
    }
    keys = keys.subspan(1);
  }
}

}  // namespace

void probe(const Model& model, Machine& machine, Touches& touches) {
  touches.clear();
  const Plan& plan = model.plan();
  if (!plan.probeQuery()) return;
  try {
    machine.forEachMatch(plan.probeQuery(), [&](const Match& match) {
      addTouches(plan.probeOrigin(match.rule), match.values, touches);
      return true;
    });
  } catch (const EvaluationError&) {
    // A probe lacks its step's conditions on shared slots, which may be what guards a function.
    constexpr RuleId kNoStep = ~RuleId{0};
    for (SlotId slot = 0; slot < machine.slots().size(); ++slot) {
      touches.push_back({kNoStep, slot, true});
    }
  }
}

bool anyConflict(const Touches& left, const Touches& right) {
  return std::ranges::any_of(left, [&](const Touch& touch) {
    return std::ranges::any_of(right,
                               [&](const Touch& other) { return touch.conflictsWith(other); });
  });
}

}  // namespace kiln::explorer
