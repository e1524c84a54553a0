#include "explorer/search/check.hpp"

#include <algorithm>

#include "configurations/rule_parts.hpp"
#include "explorer/trace/tracer.hpp"

namespace kiln::explorer {
namespace {

Observation observationOf(const CheckOptions& options) {
  Observation observation{.races = options.races};
  if (!options.property) return observation;
  observation.atoms = options.property->atoms;
  observation.cycles = !options.isInvariant;
  observation.countsSteps = options.property->formula.uses(Formula::Kind::Next);
  observation.fairness = options.fair && observation.cycles;
  return observation;
}

/// The slot of the `exit` cell, if it starts at 0 and no step can set it back. A run has then
/// failed as soon as it is set, even if other threads go on for ever.
std::optional<SlotId> lastingFailureSlot(const Model& model) {
  const std::optional<SlotId> slot = model.layout().exitSlot();
  if (!slot || !model.initial()[*slot]->is(Term::small(0))) return std::nullopt;
  const auto mayReset = [&](const Rule& step) {
    const Pattern* value = patternAt(step.writes, *slot);
    return value != nullptr && (value->kind != Pattern::Kind::Literal ||
                                value->text.find_first_of("123456789") == std::string::npos);
  };
  if (std::ranges::any_of(model.definition().engine().system().steps, mayReset))
    return std::nullopt;
  return slot;
}

Watch watchOf(const Model& model, const CheckOptions& options) {
  if (options.property && options.isInvariant) return {options.property->formula};
  if (options.property || options.races) return {};
  return {.failureSlot = lastingFailureSlot(model)};
}

}  // namespace

Check::Check(const Subject& subject, CheckOptions options)
    : options_(std::move(options)),
      model_(subject, observationOf(options_), options_.explore.reductions),
      judge_(model_.layout(), subject.definition.engine()),
      hosted_(model_) {
  if (isTemporal()) {
    automaton_.emplace(options_.property->formula);
    options_.explore.keepsGraph = true;
  }
  exploration_ = std::make_unique<Exploration>(model_, watchOf(model_, options_), options_.explore);
}

Check::~Check() = default;

// Cycles are looked for whenever the graph has doubled. That at most doubles the cost, finds a
// short counterexample early, and leaves the workers nothing to agree on.
void Check::run() {
  std::uint64_t nextLook = 0;
  do {
    exploration_->advance();
    lookAtSightings();
    const std::uint64_t states = exploration_->progress().states;
    if (isTemporal() && (states >= nextLook || exploration_->isDone())) {
      lookForCycles();
      nextLook = 2 * states;
    }
  } while (!exploration_->isDone() && !refutation_ && !holds_);
  if (!isTemporal()) holds_ = !refutation_ && !reachedDepth_;
}

void Check::lookAtSightings() {
  for (const auto& [sighting, slots] : exploration_->takeSightings()) {
    if (refutation_) return;
    if (const std::optional<Violation> violation = violationIn(sighting, slots)) {
      refutation_ = {*violation, sighting.state};
    }
  }
}

std::optional<Violation> Check::violationIn(const Sighting& sighting, const Row& slots) {
  switch (sighting.kind) {
    case Sighting::Kind::Flagged:
      return Violation::Invariant;
    case Sighting::Kind::Race:
      return Violation::Race;
    case Sighting::Kind::Failing:
      return Violation::Failure;
    case Sighting::Kind::Fault:
      return Violation::Fault;
    case Sighting::Kind::Cut:
      reachedDepth_ = true;
      return std::nullopt;
    case Sighting::Kind::Final:
      break;
  }
  if (options_.property || options_.races) return std::nullopt;
  loadRow(hosted_.machine, slots);
  if (judge_.judge(hosted_.machine).kind == OutcomeKind::Finished) return std::nullopt;
  return Violation::Outcome;
}

void Check::lookForCycles() {
  if (refutation_) return;
  const auto report = [&] {
    const auto& onProgress = options_.explore.onProgress;
    if (onProgress) onProgress(exploration_->progress());
  };
  Emptiness result = findAcceptedRun(exploration_->graph(), *automaton_, report);
  if (result.run) refutation_ = {Violation::Formula, {}, *std::move(result.run)};
  holds_ = !refutation_ && result.certain && !options_.races;
  holds_ = holds_ || (!refutation_ && exploration_->isDone() && !reachedDepth_);
}

Counterexample Check::counterexample() {
  std::span<const std::string> atomNames;
  if (options_.property) atomNames = options_.property->atomNames;
  Tracer tracer(*exploration_);
  const StateRef state = refutation_->state;
  Witness witness =
      replay(model_, judge_,
             state.exists() ? tracer.traceTo(state) : tracer.trace(refutation_->run), atomNames);
  if (!bearsOut(witness)) throw ReplayError("a counterexample does not replay");
  return {refutation_->violation, std::move(witness)};
}

bool Check::bearsOut(const Witness& witness) const {
  switch (refutation_->violation) {
    case Violation::Invariant:
      return !options_.property->formula.holdsIn(witness.valuations.back());
    case Violation::Formula:
      return !options_.property->formula.holdsOn(witness.valuations, witness.loop);
    case Violation::Race:
      return !witness.race.empty();
    case Violation::Outcome:
      return witness.outcome && witness.outcome->kind != OutcomeKind::Finished;
    case Violation::Failure:
      return !witness.slots[*model_.layout().exitSlot()]->is(Term::small(0));
    case Violation::Fault:
      break;
  }
  return witness.error.has_value();
}

}  // namespace kiln::explorer
