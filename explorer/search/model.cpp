#include "explorer/search/model.hpp"

#include "rewriter/term/errors.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::explorer {
namespace {

std::vector<Rule> rulesOf(const std::vector<PatternQuery>& atoms) {
  std::vector<Rule> rules;
  for (const PatternQuery& atom : atoms) {
    rules.insert(rules.end(), atom.rules.begin(), atom.rules.end());
  }
  return rules;
}

}  // namespace

Model::Model(const Subject& subject, Observation observation, Reductions wanted)
    : definition_(subject.definition),
      heapSlots_(layout().heapSlots()),
      names_(definition_.signature()),
      observation_(std::move(observation)),
      plan_(layout(), definition_.engine(), rulesOf(observation_.atoms)),
      reductions_(wanted),
      firstFreshName_(subject.start.nextName()),
      hostOptions_(subject.host.options()),
      reflection_(subject.host.reflection) {
  saveRow(subject.start, initial_);
  observesGarbage_ = seesGarbage(layout(), definition_.signature(), rulesOf(observation_.atoms)) ||
                     seesGarbage(layout(), definition_.signature(), observation_.finalPattern);
  dropUnsoundReductions();
}

void Model::dropUnsoundReductions() {
  const auto drop = [&](bool& reduction, bool unsound, const char* caveat) {
    if (reduction && unsound) caveats_.emplace_back(caveat);
    reduction = reduction && !unsound;
  };
  Reductions& on = reductions_;
  const bool fair = observation_.fairness;
  const bool entangled = plan_.any(Hindrance::Partner);
  on.names = on.names && names_.any();
  on.garbage = on.garbage && on.names && !heapSlots_.empty();
  on.symmetry = on.symmetry && layout().threads;
  drop(on.garbage, observesGarbage_, "garbage is kept: a pattern searches a heap");
  drop(on.symmetry, fair, "threads are not sorted: fairness tells them apart");
  drop(on.localSteps, observation_.countsSteps, "every step is stored: the formula has X");
  drop(on.localSteps, fair && (entangled || plan_.any(Hindrance::Priority)),
       "every step is stored: under fairness, one thread's local step may enable another's");
  on.partialOrder = on.partialOrder && on.localSteps && layout().threads;
  drop(on.partialOrder, fair, "no partial order: fairness depends on the order of steps");
  drop(on.partialOrder, observation_.races, "no partial order: it would skip racing states");
  drop(on.partialOrder, entangled || plan_.any(Hindrance::Global),
       "no partial order: a rule involves several threads, or none");
}

CanonicalForm Model::storedForm() const {
  return {reductions_.names, reductions_.garbage,
          reductions_.symmetry ? ThreadNumbering::Sort : ThreadNumbering::Recycle};
}

void Model::start(Machine& machine) const {
  loadRow(machine, initial_);
  machine.setNextName(firstFreshName_);
}

std::unique_ptr<Host> Model::makeHost() const {
  auto host = std::make_unique<Host>(hostOptions_);
  host->reflection = reflection_;
  return host;
}

std::vector<ThreadId> Model::actors(std::span<const Term> slots) const {
  std::vector<ThreadId> all = threadIds(layout(), slots);
  if (!layout().threads || plan_.any(Hindrance::Global)) all.push_back(kNoThread);
  return all;
}

Valuation Model::valuation(Machine& machine) const {
  Valuation truth = 0;
  for (std::size_t atom = 0; atom < observation_.atoms.size(); ++atom) {
    match(machine, observation_.atoms[atom].query, [&](const Match&) {
      truth |= Valuation{1} << atom;
      return false;
    });
  }
  return truth;
}

void Model::match(Machine& machine, const Query& query, const MatchVisitor& visit) const {
  try {
    machine.forEachMatch(query, visit);
  } catch (const EvaluationError& error) {
    const bool known = !error.call->is(kAbsent);
    throw EvaluationError(std::string("in the property: ") + error.what() +
                          (known ? ": " + printBrief(definition_, error.call) : ""));
  }
}

void loadRow(Machine& machine, const Row& row) {
  const std::span<const Term> slots = machine.slots();
  for (SlotId slot = 0; slot < row.size(); ++slot) {
    if (!slots[slot].is(row[slot])) machine.setSlot(slot, row[slot]);
  }
}

void saveRow(const Machine& machine, Row& row) {
  const std::span<const Term> slots = machine.slots();
  row.resize(slots.size());
  for (SlotId slot = 0; slot < row.size(); ++slot) row[slot] = Owned(slots[slot]);
}

bool selectActor(const CellLayout& layout, Machine& machine, ThreadId actor) {
  if (actor != kNoThread) return focus(layout, machine, actor);
  unfocus(layout, machine);
  return true;
}

Effort& Effort::operator+=(const Effort& other) {
  transitions += other.transitions;
  steps += other.steps;
  privateSteps += other.privateSteps;
  loopsCut += other.loopsCut;
  entriesDropped += other.entriesDropped;
  reorderings += other.reorderings;
  threadsPostponed += other.threadsPostponed;
  stepsPassed += other.stepsPassed;
  return *this;
}

}  // namespace kiln::explorer
