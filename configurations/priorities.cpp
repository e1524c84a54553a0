#include "configurations/priorities.hpp"

#include <algorithm>
#include <map>

namespace kiln {

StepPriorities::StepPriorities(const CellLayout& layout, const System& system)
    : system_(system), gatedAlone_(system.steps.size()), gatedInCompany_(system.steps.size()) {
  std::map<int, std::size_t> counts;
  for (const Rule& step : system.steps) ++counts[step.priority];
  if (!layout.threads || counts.empty()) return;
  const ThreadSlots& threads = *layout.threads;
  usual_ = std::ranges::max_element(counts, {}, [](auto& count) { return count.second; })->first;
  anyUrgent_ = counts.begin()->first < usual_;

  // The slots on which it depends whether a thread has an urgent step.
  std::vector<bool> watched(system.slots.size());
  const auto watchReadsOf = [&](const Rule& rule) {
    for (const SlotPattern& read : rule.reads) watched[read.slot] = true;
  };
  for (const Rule& step : system.steps) {
    if (step.priority < usual_) watchReadsOf(step);
    anyUnfocused_ = anyUnfocused_ || layout.needsNoFocus(step);
  }
  if (anyUrgent_) std::ranges::for_each(system.equations, watchReadsOf);

  const auto changesThreads = [&](const SlotPattern& write) {
    return write.slot == threads.others;
  };
  const auto mayWake = [&](const SlotPattern& write) {
    // To any other thread, the focus is part of `others`.
    return changesThreads(write) || watched[threads.owns(write.slot) ? threads.others : write.slot];
  };
  for (RuleId step = 0; step < system.steps.size(); ++step) {
    const std::vector<SlotPattern>& writes = system.steps[step].writes;
    gatedAlone_[step] = counts.size() > 1 && std::ranges::any_of(writes, changesThreads);
    gatedInCompany_[step] = isLax(step) || (anyUrgent_ && std::ranges::any_of(writes, mayWake));
  }
}

}  // namespace kiln
