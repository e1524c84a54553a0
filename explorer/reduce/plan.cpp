#include "explorer/reduce/plan.hpp"

#include <algorithm>

#include "configurations/heap.hpp"
#include "configurations/overlap.hpp"

namespace kiln::explorer {

Plan::Plan(const CellLayout& layout, const Engine& engine, std::span<const Rule> observed)
    : footprints_(layout, engine.system()), steps_(engine.system().steps.size()) {
  const System& system = engine.system();
  if (!steps_.empty()) {
    bestPriority_ = std::ranges::min_element(system.steps, {}, &Rule::priority)->priority;
  }
  for (RuleId step = 0; step < steps_.size(); ++step) {
    const Rule& rule = system.steps[step];
    const Footprint& footprint = footprints_[step];
    steps_[step] = {.oneWay = matchesOneWay(system.signature, rule),
                    .belongsToThread = layout.needsFocus(rule),
                    .shares = !footprint.probes.empty(),
                    .spawns = footprint.spawns,
                    .ends = footprint.ends};
    if (!layout.threads) continue;
    if (rule.priority != bestPriority_) hinder(step, Hindrance::Priority);
    if (!footprint.partners.empty()) hinder(step, Hindrance::Partner);
    if (!steps_[step].belongsToThread) hinder(step, Hindrance::Global);
  }
  findOverlaps(layout, system);
  findVisible(layout, system, observed);
  compileProbes(engine);
}

void Plan::hinder(RuleId step, Hindrance hindrance) {
  steps_[step].hindrance = std::max(steps_[step].hindrance, hindrance);
  hindrances_ |= 1U << static_cast<int>(hindrance);
}

void Plan::findOverlaps(const CellLayout& layout, const System& system) {
  OverlapAnalysis analysis(system);
  std::vector<Requirements> needs;
  std::vector<Requirements> partners;
  for (RuleId step = 0; step < steps_.size(); ++step) {
    needs.push_back(analysis.requirementsOf(system.steps[step]));
    for (const Rule& partner : footprints_[step].partners) {
      partners.push_back(analysis.requirementsOf(partner));
    }
  }
  for (RuleId step = 0; step < steps_.size(); ++step) {
    const auto overlaps = [&](const Requirements& other) {
      return !needs[step].contradicts(other);
    };
    if (layout.threads && std::ranges::any_of(partners, overlaps)) hinder(step, Hindrance::Partner);
    for (RuleId other = 0; other < step; ++other) {
      if ((steps_[step].rival && steps_[other].rival) ||
          system.steps[step].priority != system.steps[other].priority ||
          steps_[step].belongsToThread != steps_[other].belongsToThread ||
          !overlaps(needs[other])) {
        continue;
      }
      steps_[step].rival = other;
      steps_[other].rival = step;
    }
  }
}

void Plan::findVisible(const CellLayout& layout, const System& system,
                       std::span<const Rule> observed) {
  SlotSet seen(layout.slots.size());
  // A failure counts as soon as it happens, so no reduction may leave it for later.
  if (const auto exit = layout.exitSlot()) seen[*exit] = true;
  for (const Rule& rule : observed) {
    const SlotSet read = footprints_.slotsRead(rule);
    std::transform(seen.begin(), seen.end(), read.begin(), seen.begin(), std::logical_or());
  }
  const std::vector<SlotId> heaps = layout.heapSlots();
  const bool searchesHeaps = seesGarbage(layout, system.signature, observed);
  const auto isSeen = [&](SlotId slot) -> bool { return seen[slot]; };
  // A new entry of a heap can be seen only once its key is put somewhere else that is.
  const auto isSeenAtOnce = [&](SlotId slot) {
    return seen[slot] && (searchesHeaps || std::ranges::count(heaps, slot) == 0);
  };
  for (RuleId step = 0; step < steps_.size(); ++step) {
    if (std::ranges::any_of(footprints_[step].changes, isSeen) ||
        std::ranges::any_of(footprints_[step].allocations, isSeenAtOnce)) {
      hinder(step, Hindrance::Visible);
    }
  }
}

void Plan::compileProbes(const Engine& engine) {
  std::vector<Rule> queries;
  for (RuleId step = 0; step < steps_.size(); ++step) {
    if (!steps_[step].belongsToThread) continue;
    for (const Probe& probe : footprints_[step].probes) {
      queries.push_back(probe.query);
      probes_.push_back({step, &probe});
    }
  }
  if (!queries.empty()) probeQuery_ = engine.compileQuery(queries);
}

bool seesGarbage(const CellLayout& layout, const Signature& signature,
                 std::span<const Rule> rules) {
  try {
    for (const Rule& rule : rules) checkHeapAccess(layout, signature, rule);
  } catch (const RuleError&) {
    return true;
  }
  return false;
}

}  // namespace kiln::explorer
