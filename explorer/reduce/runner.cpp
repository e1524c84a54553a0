#include "explorer/reduce/runner.hpp"

#include <algorithm>
#include <limits>
#include <map>

namespace kiln::explorer {
namespace {

constexpr std::size_t kAllOptions = std::numeric_limits<std::size_t>::max();
/// Enough to tell whether there is a choice.
constexpr std::size_t kTwoOptions = 2;

/// Local steps that may pass before a state is stored all the same. Storing costs more as the
/// heaps grow, so then more may.
constexpr std::uint64_t kLeastFuel = 1 << 14;
constexpr std::uint64_t kFuelForHeapEntry = 256;
/// How many steps are watched to find a landmark in a loop.
constexpr unsigned kLoopWindow = 512;

/// Above all canonical names.
constexpr std::uint64_t kFirstFreshName = std::uint64_t{1} << 40;
/// Where names are not canonical, each thread draws from a range of its own, so that a
/// configuration does not record in what order the threads made their names.
constexpr unsigned kNameRangeBits = 28;

/// Opens a gate while it lives.
class OpenGate {
 public:
  OpenGate(Machine& machine, RuleId step, bool shutAfter)
      : machine_(machine), step_(step), shutAfter_(shutAfter) {
    machine_.shutGate(step_, false);
  }
  OpenGate(const OpenGate&) = delete;
  OpenGate& operator=(const OpenGate&) = delete;
  ~OpenGate() { machine_.shutGate(step_, shutAfter_); }

 private:
  Machine& machine_;
  RuleId step_;
  bool shutAfter_;
};

}  // namespace

void Choices::clear() {
  options.clear();
  values.clear();
  touches.clear();
  forced = hasPrivateTouch = false;
  reachers = 0;
}

Runner::Runner(const Model& model, Effort& effort)
    : model_(model),
      plan_(model.plan()),
      effort_(effort),
      hosted_(model),
      machine_(hosted_.machine),
      walker_(model.names()),
      ownershipInState_(model),
      currentOwnership_(model) {
  const std::size_t steps = model.definition().engine().system().steps.size();
  for (RuleId step = 0; step < steps; ++step) machine_.shutGate(step, !plan_[step].isFree());
}

void Runner::enter(const Row& state) {
  state_ = &state;
  knowsState_ = false;
  loadRow(machine_, state);
}

std::optional<int> Runner::priorityOf(ThreadId actor) {
  loadRow(machine_, *state_);
  selectActor(model_.layout(), machine_, actor);
  const RunResult next = machine_.run(0);
  if (next.reason == StopReason::NoRule) return std::nullopt;
  return model_.step(next.rule).priority;
}

void Runner::begin(ThreadId actor, int priority, Stop& place) {
  loadRow(machine_, *state_);
  machine_.setNextName(kFirstFreshName);
  view_ = View::State;
  passing_ = published_ = false;
  select(actor);
  RunResult next = machine_.run(0);
  if (next.reason != StopReason::NoRule && model_.step(next.rule).priority > priority) next = {};
  inspect(next, place.choices, kAllOptions);
  place.steps = 0;
  save(place);
}

void Runner::select(ThreadId actor) {
  actor_ = actor;
  selectActor(model_.layout(), machine_, actor);
  if (model_.reductions().names || !model_.names().any()) return;
  const auto range = static_cast<std::uint64_t>(actor + 1);
  std::uint64_t next = range << kNameRangeBits;
  walker_.restart();
  for (const Term value : machine_.slots()) {
    walker_.walk(value, [&](Term name) {
      if (name.payload() >> kNameRangeBits == range) next = std::max(next, name.payload() + 1);
    });
  }
  machine_.setNextName(next);
}

void Runner::save(Stop& place) {
  place.actor = actor_;
  saveRow(machine_, place.slots);
  place.nextName = machine_.nextName();
  place.published = published_;
}

void Runner::resume(const Stop& place) {
  loadRow(machine_, place.slots);
  machine_.setNextName(place.nextName);
  actor_ = place.actor;
  published_ = place.published;
  view_ = published_ ? View::Stale : View::State;
  passing_ = threadsChanged_ = false;
  log_.clear();
  if (place.steps != 0) log_.push_back({actor_, place.steps});
}

bool Runner::pass(const Stop& from, Stop& to) {
  resume(from);
  view_ = View::State;
  passing_ = true;
  take(from.choices, 0);
  record(1);
  refuel();
  const bool stopped = runLocal(to.choices);
  to.steps = log_.back().steps;
  save(to);
  return stopped;
}

void Runner::choose(const Choices& choices, std::size_t option) {
  take(choices, option);
  if (choices.forced) return record(1);
  log_.push_back({actor_, 1, choices.options[option].step});
  ++effort_.steps;
}

void Runner::settle() {
  refuel();
  const bool hasThreads = model_.layout().threads.has_value();
  if (hasThreads && !focusedThread(model_.layout(), machine_.slots())) {
    threadsChanged_ = true;
    view_ = View::Stale;
  } else if (!runLocal(scratch_)) {
    return;
  }
  while (std::exchange(threadsChanged_, false)) {
    for (const ThreadId thread : threadIds(model_.layout(), machine_.slots())) {
      select(thread);
      if (!runLocal(scratch_)) return;
    }
  }
}

void Runner::refuel() {
  fuel_ = kLeastFuel;
  if (!model_.reductions().garbage) return;
  for (const SlotId heap : model_.heapSlots())
    fuel_ += kFuelForHeapEntry * trie::size((*state_)[heap]);
}

void Runner::record(std::uint64_t steps) {
  if (steps == 0) return;
  effort_.steps += steps;
  if (log_.empty() || log_.back().thread != actor_ || log_.back().chosen) log_.push_back({actor_});
  log_.back().steps += steps;
}

void Runner::inspect(RunResult stop, Choices& choices, std::size_t most) {
  choices.clear();
  const bool applies = stop.reason != StopReason::NoRule;
  choices.forced = applies && plan_[stop.rule].isForced();
  if (choices.forced) choices.options.push_back({stop.rule});
  if (applies && plan_[stop.rule].needsNoProbe()) return;
  if (actor_ != kNoThread && (model_.reductions().localSteps || model_.observation().races)) {
    probe(model_, machine_, choices.touches);
    dropPrivateTouches(choices);
    // Whoever wants two options wants only to know whether the step is local.
    if (most == kTwoOptions && !passing_ && !choices.touches.empty()) return;
  }
  if (applies && !choices.forced) list(choices, passing_ ? kAllOptions : most);
}

void Runner::list(Choices& choices, std::size_t most) {
  const auto repeatsFirst = [&](const Match& match) {
    return choices.options.size() == 1 && choices.options[0].step == match.rule &&
           std::ranges::equal(match.values, choices.values, TermEqual());
  };
  const auto add = [&](const Match& match) {
    if (plan_[match.rule].belongsToThread == (actor_ != kNoThread) && !repeatsFirst(match)) {
      choices.options.push_back({match.rule, choices.values.size()});
      for (const Term value : match.values) choices.values.emplace_back(value);
    }
    return choices.options.size() < most;
  };
  machine_.forEachStep(std::cref(add));
}

void Runner::dropPrivateTouches(Choices& choices) {
  if (choices.touches.empty()) return;
  const bool alone =
      !plan_.any(Hindrance::Global) && machine_.slot(model_.layout().threads->others).is(kEmptyMap);
  const auto isPrivate = [&](const Touch& touch) {
    if (alone) return true;
    const bool keyed = !touch.isWhole() && plan_.footprints().isKeyed(touch.slot);
    const ThreadSet threads = keyed ? ownership().reachers(touch.key) : kEveryThread;
    choices.reachers |= threads;
    return isOnly(actor_, threads);
  };
  choices.hasPrivateTouch = std::erase_if(choices.touches, isPrivate) != 0;
}

Ownership& Runner::ownership() {
  if (view_ == View::State) {
    if (!knowsState_) ownershipInState_.compute(std::vector<Term>(state_->begin(), state_->end()));
    knowsState_ = true;
    return ownershipInState_;
  }
  if (view_ == View::Stale) currentOwnership_.compute(machine_.slots());
  view_ = View::Current;
  return currentOwnership_;
}

bool Runner::isLocal(const Choices& choices) const {
  if (choices.options.size() != 1 || !choices.touches.empty()) return false;
  const StepPlan& step = plan_[choices.options[0].step];
  return step.hindrance == Hindrance::None && !(passing_ && step.spawns);
}

void Runner::take(const Choices& choices, std::size_t option) {
  const auto [step, firstValue] = choices.options[option];
  const StepPlan& plan = plan_[step];
  if (choices.forced) {
    const OpenGate gate(machine_, step, !plan.isFree());
    machine_.run(1);
  } else {
    const Owned* value = choices.values.data() + firstValue;
    for (const SlotPattern& write : model_.step(step).writes)
      machine_.setSlot(write.slot, *value++);
  }
  const bool changesThreads = plan.spawns || plan.ends || plan.hindrance == Hindrance::Global;
  threadsChanged_ = threadsChanged_ || changesThreads;
  if (changesThreads || std::ranges::any_of(choices.touches, &Touch::writes)) {
    published_ = true;
    if (!passing_) view_ = View::Stale;
  }
}

bool Runner::runLocal(Choices& choices) {
  while (fuel_ != 0) {
    const RunResult stop = machine_.run(fuel_);
    fuel_ -= stop.steps;
    record(stop.steps);
    if (fuel_ == 0) break;
    inspect(stop, choices, kTwoOptions);
    if (!isLocal(choices)) return true;
    effort_.privateSteps += choices.hasPrivateTouch ? 1 : 0;
    take(choices, 0);
    record(1);
    --fuel_;
  }
  return !cutLoop(choices);
}

// Stopping just anywhere would make a state of every step of an endless loop. This stops before
// the loop's rarest step, which is most often the same place each time.
bool Runner::cutLoop(Choices& choices) {
  std::map<RuleId, unsigned> counts;
  const auto rarest = [&] {
    return std::ranges::min_element(counts, {}, [](const auto& count) { return count.second; })
        ->first;
  };
  for (unsigned taken = 0; taken < 2 * kLoopWindow; ++taken) {
    inspect(machine_.run(0), choices, kTwoOptions);
    if (!isLocal(choices)) return false;
    const RuleId step = choices.options[0].step;
    if (taken < kLoopWindow) {
      ++counts[step];
    } else if (step == rarest()) {
      break;
    }
    take(choices, 0);
    record(1);
  }
  choices.clear();
  ++effort_.loopsCut;
  return true;
}

}  // namespace kiln::explorer
