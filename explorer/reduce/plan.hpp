// What the rules alone say about which steps may be taken without a second look.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "configurations/footprint.hpp"
#include "rewriter/machine/engine.hpp"

namespace kiln::explorer {

/// Why a step is never local, whatever it touches.
enum class Hindrance : std::uint8_t {
  None,
  Visible,   ///< It may change what the property looks at.
  Priority,  ///< It must wait while another thread has a step of a better priority.
  Partner,   ///< It involves another thread, or a step of another thread may involve this one.
  Global,    ///< It belongs to no thread.
};

struct StepPlan {
  Hindrance hindrance = Hindrance::None;
  /// A step of the same priority that may apply at the same time.
  std::optional<RuleId> rival;
  bool oneWay = true;
  bool belongsToThread = false;
  bool shares = false;  ///< It has accesses.
  bool spawns = false;
  bool ends = false;

  /// If it applies, it is all that its thread can do.
  bool isForced() const { return oneWay && !rival && hindrance != Hindrance::Global; }
  bool needsNoProbe() const { return isForced() && hindrance == Hindrance::None && !shares; }
  /// The machine may take it without stopping.
  bool isFree() const { return needsNoProbe() && !spawns && !ends; }
};

class Plan {
 public:
  /// `observed` are the rules of the queries whose truth along a run matters.
  Plan(const CellLayout& layout, const Engine& engine, std::span<const Rule> observed);

  const StepPlan& operator[](RuleId step) const { return steps_[step]; }
  const Footprints& footprints() const { return footprints_; }
  int bestPriority() const { return bestPriority_; }
  /// Whether some step has this hindrance, among others or alone.
  bool any(Hindrance hindrance) const {
    return (hindrances_ >> static_cast<int>(hindrance) & 1) != 0;
  }

  struct ProbeOrigin {
    RuleId step;
    const Probe* probe;
  };
  /// The probes of all steps, or null if there are none.
  const Query& probeQuery() const { return probeQuery_; }
  const ProbeOrigin& probeOrigin(RuleId rule) const { return probes_[rule]; }

 private:
  void hinder(RuleId step, Hindrance hindrance);
  void findOverlaps(const CellLayout& layout, const System& system);
  void findVisible(const CellLayout& layout, const System& system, std::span<const Rule> observed);
  void compileProbes(const Engine& engine);

  Footprints footprints_;
  std::vector<StepPlan> steps_;
  int bestPriority_ = kDefaultPriority;
  unsigned hindrances_ = 0;
  Query probeQuery_;
  std::vector<ProbeOrigin> probes_;
};

/// Whether one of these may match a heap entry that nothing reaches.
bool seesGarbage(const CellLayout& layout, const Signature& signature, std::span<const Rule> rules);

}  // namespace kiln::explorer
