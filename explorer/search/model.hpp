// A program, a property's atoms, and the reductions that are sound for them. Workers share it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "configurations/canonical.hpp"
#include "explorer/ltl/formula.hpp"
#include "explorer/reduce/plan.hpp"
#include "explorer/search/options.hpp"
#include "rewriter/builtins/host.hpp"
#include "semantics/definition.hpp"

namespace kiln::explorer {

/// In place of a thread: whoever takes the steps that belong to none.
constexpr ThreadId kNoThread = -1;

/// What a reduction must not change.
struct Observation {
  std::vector<PatternQuery> atoms;
  /// A pattern that is matched only against final states.
  std::vector<Rule> finalPattern;
  bool cycles = false;
  bool countsSteps = false;
  bool fairness = false;
  bool races = false;
};

class Model {
 public:
  Model(const Subject& subject, Observation observation, Reductions wanted);

  const Definition& definition() const { return definition_; }
  const CellLayout& layout() const { return definition_.layout(); }
  const Rule& step(RuleId id) const { return definition_.engine().system().steps[id]; }
  const std::vector<SlotId>& heapSlots() const { return heapSlots_; }
  const NameTable& names() const { return names_; }
  const Observation& observation() const { return observation_; }
  const Plan& plan() const { return plan_; }
  const Reductions& reductions() const { return reductions_; }
  /// For each reduction that was wanted and is left out, a sentence that says why.
  const std::vector<std::string>& caveats() const { return caveats_; }
  bool observesGarbage() const { return observesGarbage_; }
  CanonicalForm storedForm() const;

  /// These two are for the thread that made the model.
  const Row& initial() const { return initial_; }
  void start(Machine& machine) const;

  std::unique_ptr<Host> makeHost() const;
  /// The threads, then `kNoThread` if any step belongs to none.
  std::vector<ThreadId> actors(std::span<const Term> slots) const;
  /// The machine must have no focus.
  Valuation valuation(Machine& machine) const;
  /// As `Machine::forEachMatch`, but what it throws holds no term of the machine's.
  void match(Machine& machine, const Query& query, const MatchVisitor& visit) const;

 private:
  void dropUnsoundReductions();

  const Definition& definition_;
  std::vector<SlotId> heapSlots_;
  NameTable names_;
  Observation observation_;
  Plan plan_;
  Reductions reductions_;
  std::vector<std::string> caveats_;
  bool observesGarbage_ = false;
  Row initial_;
  std::uint64_t firstFreshName_;
  HostOptions hostOptions_;
  Reflection reflection_;
};

/// A machine with a host of its own.
struct HostedMachine {
  explicit HostedMachine(const Model& model)
      : host(model.makeHost()), machine(model.definition().engine(), *host) {}

  std::unique_ptr<Host> host;
  Machine machine;
};

void loadRow(Machine& machine, const Row& row);
void saveRow(const Machine& machine, Row& row);
/// Gives the machine this focus, or none.
bool selectActor(const CellLayout& layout, Machine& machine, ThreadId actor);

}  // namespace kiln::explorer
