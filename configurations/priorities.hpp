// Priorities are judged over the whole configuration, but the machine sees one thread. This says at
// which steps the other threads must be consulted, so that the rest can run unwatched.
#pragma once

#include "configurations/layout.hpp"

namespace kiln {

/// Steps are *usual* at the commonest priority, *urgent* at a better one and *lax* at a worse one.
/// While no other thread has an urgent step, a thread may take any step that is not lax.
class StepPriorities {
 public:
  StepPriorities(const CellLayout& layout, const System& system);

  int of(RuleId step) const { return system_.steps[step].priority; }
  bool isUrgent(RuleId step) const { return of(step) < usual_; }
  bool isLax(RuleId step) const { return of(step) > usual_; }
  bool anyUrgent() const { return anyUrgent_; }
  /// Whether some step sees all threads at once, and so may apply only when there is no focus.
  bool anyUnfocused() const { return anyUnfocused_; }

  /// Whether the machine must stop before the step. With other threads: it is lax, or may give one
  /// of them an urgent step. With none: it may make one.
  bool needsGate(RuleId step, bool alone) const {
    return alone ? gatedAlone_[step] : gatedInCompany_[step];
  }

 private:
  const System& system_;
  int usual_ = kDefaultPriority;
  bool anyUrgent_ = false;
  bool anyUnfocused_ = false;
  std::vector<bool> gatedAlone_;
  std::vector<bool> gatedInCompany_;
};

}  // namespace kiln
