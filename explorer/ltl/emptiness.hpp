// Looks for a run of a system that an automaton accepts. It builds their product as it goes, and
// stops at the first strongly connected part with every mark (Couvreur's algorithm, on explicit
// stacks).
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "explorer/ltl/automaton.hpp"
#include "explorer/store/state_id.hpp"

namespace kiln::explorer {

struct Transition {
  StateId target = kNoState;
  /// A bit for each thread that it treats fairly: one that moves, or that could not. A run is fair
  /// if it has each bit for ever again.
  std::uint64_t served = ~std::uint64_t{0};

  bool operator==(const Transition&) const = default;
};

/// All that the checker asks of a system. It starts in state 0.
class KripkeStructure {
 public:
  virtual ~KripkeStructure() = default;

  /// Whether the other two questions have an answer yet.
  virtual bool knows(StateId state) const = 0;
  virtual Valuation valuation(StateId state) const = 0;
  /// None for a final state, which repeats for ever.
  virtual std::span<const Transition> transitions(StateId state) const = 0;
};

/// With no cycle, the run ends in a final state or every way on is as good.
struct Lasso {
  std::vector<Transition> prefix;
  std::vector<Transition> cycle;
};

struct Emptiness {
  std::optional<Lasso> run;
  /// With no run: false if one could still lie beyond the states that are known.
  bool certain = true;
};

/// Finds only fair runs. It calls `onProgress` now and then, which may throw.
Emptiness findAcceptedRun(const KripkeStructure& system, Automaton& automaton,
                          const std::function<void()>& onProgress = {});

}  // namespace kiln::explorer
