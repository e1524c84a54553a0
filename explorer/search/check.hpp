// Proves or refutes a property of all the schedules of a program.
#pragma once

#include <memory>

#include "explorer/ltl/emptiness.hpp"
#include "explorer/trace/witness.hpp"

namespace kiln::explorer {

class Exploration;
struct Sighting;

/// A formula with its atoms compiled.
struct Property {
  Formula formula;
  std::vector<PatternQuery> atoms;
  std::vector<std::string> atomNames;
};

/// These throw `SourceError`.
Property compileFormula(Definition& definition, Span text);
/// A formula without temporal operators, or any Bool term.
Property compileInvariant(Definition& definition, Span text);

/// With no property and no `races`: that no run ends in a deadlock or stuck, and none fails.
struct CheckOptions {
  ExploreOptions explore;
  std::optional<Property> property;
  /// Whether the property is to hold in every state, and not of every run.
  bool isInvariant = false;
  /// Whether a run counts only if every thread that stays able to move does.
  bool fair = false;
  bool races = false;
};

enum class Violation : std::uint8_t {
  Invariant,
  Formula,
  Race,
  Outcome,  ///< The witness has it.
  Failure,  ///< The `exit` cell is not 0 and never will be, though the run goes on.
  Fault,    ///< A step has no value, and the witness has the error.
};

struct Counterexample {
  Violation violation = Violation::Outcome;
  Witness witness;
};

/// Use it within `onLargeStack`, on one thread.
class Check {
 public:
  Check(const Subject& subject, CheckOptions options);
  Check(const Check&) = delete;
  Check& operator=(const Check&) = delete;
  ~Check();

  /// Goes on until it has a verdict, or reaches the depth limit. Throws `LimitError`.
  void run();
  /// `run` does this as it goes. After a `LimitError`, the last states may be still to look at.
  void lookAtSightings();

  bool holds() const { return holds_; }
  bool isRefuted() const { return refutation_.has_value(); }
  /// Replays the refutation unreduced, and throws `ReplayError` if that does not bear it out.
  Counterexample counterexample();
  Exploration& exploration() { return *exploration_; }

 private:
  struct Refutation {
    Violation violation;
    StateRef state;  ///< Where it shows, unless it is of a formula.
    Lasso run;
  };

  bool isTemporal() const { return options_.property && !options_.isInvariant; }
  std::optional<Violation> violationIn(const Sighting& sighting, const Row& slots);
  void lookForCycles();
  bool bearsOut(const Witness& witness) const;

  CheckOptions options_;
  Model model_;
  std::unique_ptr<Exploration> exploration_;
  OutcomeJudge judge_;
  HostedMachine hosted_;
  std::optional<Automaton> automaton_;
  std::optional<Refutation> refutation_;
  bool reachedDepth_ = false;
  bool holds_ = false;
};

}  // namespace kiln::explorer
