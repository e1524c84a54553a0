// Threads take turns in rounds, and a turn is one call of `Machine::run`. Only a step that
// priorities make doubtful (see priorities.hpp) is chosen by asking every thread for its offer.
#include "configurations/scheduler.hpp"

#include <algorithm>

#include "configurations/heap.hpp"
#include "configurations/priorities.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln {
namespace {

/// Long enough to hide the cost of a switch, short enough that a spin loop wastes little.
constexpr std::uint64_t kTurnSteps = 4096;
/// A random turn has up to 2^n steps, for a random n below this.
constexpr std::uint64_t kRandomTurnScales = 10;
/// Chores fall on multiples of this, so they do not depend on how the run is cut.
constexpr std::uint64_t kChoreSteps = 1 << 14;
constexpr std::size_t kLeastHeapGrowth = 1 << 12;

/// Who may take a step: a thread, or else the configuration with no focus.
using Actor = std::optional<ThreadId>;

struct Offer {
  Actor actor;
  RuleId rule = 0;
  bool inTurn = false;  ///< Otherwise it was picked for its priority, and is taken alone.
};

}  // namespace

class Scheduler::State {
 public:
  State(const CellLayout& layout, Machine& machine, ScheduleOptions options)
      : layout_(layout),
        machine_(machine),
        options_(std::move(options)),
        priorities_(layout, machine.engine().system()),
        heapSlots_(options_.collectHeaps ? layout.heapSlots() : std::vector<SlotId>{}),
        random_(options_.seed.value_or(0)) {}
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    setGates([](RuleId) { return false; });
  }

  /// The next step, with its actor in focus. Asking again gives the same answer.
  std::optional<Offer> next() {
    if (mayBeUrgent_ && priorities_.anyUrgent()) {
      const std::optional<Offer> best = bestOffer();
      if (best && priorities_.isUrgent(best->rule)) return best;
    }
    mayBeUrgent_ = false;
    while (!stalled_) {
      if (turnLeft_ > 0) {
        const std::optional<RuleId> rule = offerOf(round_.back());
        if (rule && (!priorities_.isLax(*rule) || isAlone())) return {{round_.back(), *rule, true}};
      }
      passTurn();
    }
    return bestOffer();
  }

  /// Takes the step that `next` gave and, where the turn allows, more: at most `limit` in all.
  void take(const Offer& offer, std::uint64_t limit) {
    const bool alone = isAlone();
    if (gatesAlone_ != alone) {
      setGates([&](RuleId step) { return priorities_.needsGate(step, alone); });
      gatesAlone_ = alone;
    }
    const bool gated = priorities_.needsGate(offer.rule, alone);
    std::uint64_t fuel = 1;
    if (offer.inTurn && !gated)
      fuel = std::min({limit, turnLeft_, kChoreSteps - steps_ % kChoreSteps});

    if (gated) machine_.shutGate(offer.rule, false);
    const RunResult result = machine_.run(fuel);
    if (gated) machine_.shutGate(offer.rule, true);

    steps_ += result.steps;
    moved_ = true;
    stalled_ = false;
    if (offer.inTurn) {
      turnLeft_ -= result.steps;
    } else {
      lastPicked_ = offer.actor;
    }
    const bool leavesUrgent =
        turnLeft_ == 0 && result.reason != StopReason::NoRule && priorities_.isUrgent(result.rule);
    mayBeUrgent_ = gated || !offer.inTurn || leavesUrgent;
    if (steps_ % kChoreSteps == 0) doChores();
  }

  ScheduledStep describe(const Offer& offer) const {
    const bool ofThread = layout_.needsFocus(machine_.engine().system().steps[offer.rule]);
    return {offer.rule, ofThread ? offer.actor : std::nullopt};
  }

  std::uint64_t steps() const { return steps_; }

 private:
  std::vector<Actor> actors() const {
    const std::vector<ThreadId> threads = threadIds(layout_, machine_.slots());
    std::vector<Actor> all;
    if (threads.empty() || priorities_.anyUnfocused()) all.emplace_back();
    all.insert(all.end(), threads.begin(), threads.end());
    return all;
  }

  /// Whether the machine, as it is focused, sees every step that could be taken.
  bool isAlone() const {
    return !layout_.threads ||
           (!priorities_.anyUnfocused() && machine_.slot(layout_.threads->others).is(kEmptyMap));
  }

  std::optional<RuleId> offerOf(Actor actor) {
    if (!actor) {
      unfocus(layout_, machine_);
    } else if (!focus(layout_, machine_, *actor)) {
      return std::nullopt;
    }
    const RunResult result = machine_.run(0);
    return result.reason == StopReason::NoRule ? std::nullopt : std::optional(result.rule);
  }

  /// Of equal offers, the first after the one that was last picked, so that none starves.
  std::optional<Offer> bestOffer() {
    std::vector<Actor> all = actors();
    std::ranges::rotate(all, std::ranges::upper_bound(all, lastPicked_));
    if (options_.seed) shuffle(all, *options_.seed ^ mixBits(steps_));
    std::optional<Offer> best;
    for (const Actor& actor : all) {
      const std::optional<RuleId> rule = offerOf(actor);
      if (rule && (!best || priorities_.of(*rule) < priorities_.of(best->rule))) {
        best = {actor, *rule};
      }
    }
    if (best) offerOf(best->actor);
    return best;
  }

  void passTurn() {
    if (!round_.empty()) round_.pop_back();
    turnLeft_ = 0;
    if (round_.empty()) {
      stalled_ = !std::exchange(moved_, false);
      if (stalled_) return;
      round_ = actors();
      std::ranges::reverse(round_);
      if (options_.seed) shuffle(round_, draw(random_));
    }
    turnLeft_ = kTurnSteps;
    if (options_.seed) {
      const std::uint64_t longest = std::uint64_t{1} << draw(random_) % kRandomTurnScales;
      turnLeft_ = 1 + draw(random_) % longest;
    }
  }

  // The standard library's distributions differ between platforms; a seed's schedule must not.
  static std::uint64_t draw(std::uint64_t& state) {
    state += 0x9e3779b97f4a7c15;
    return mixBits(state) >> 32;
  }
  static void shuffle(std::vector<Actor>& actors, std::uint64_t state) {
    for (std::size_t left = actors.size(); left > 1; --left) {
      std::swap(actors[left - 1], actors[draw(state) % left]);
    }
  }

  template <typename Predicate>
  void setGates(Predicate isShut) {
    const std::size_t count = machine_.engine().system().steps.size();
    for (RuleId step = 0; step < count; ++step) machine_.shutGate(step, isShut(step));
  }

  std::size_t heapEntries() const {
    std::size_t entries = 0;
    for (const SlotId slot : heapSlots_) entries += maps::size(machine_.slot(slot));
    return entries;
  }

  /// The heaps grow by as much as a collection cost before the next, so an entry pays a constant.
  void doChores() {
    if (heapEntries() >= collectAt_) {
      const std::size_t cost = collectHeaps(layout_, machine_);
      collectAt_ = heapEntries() + std::max(kLeastHeapGrowth, cost / 2);
    }
    if (options_.onProgress) options_.onProgress(steps_);
  }

  const CellLayout& layout_;
  Machine& machine_;
  const ScheduleOptions options_;
  const StepPriorities priorities_;
  const std::vector<SlotId> heapSlots_;
  std::uint64_t random_;

  std::uint64_t steps_ = 0;
  std::size_t collectAt_ = kLeastHeapGrowth;
  /// Who has yet to finish a turn in this round; it is the last one's turn.
  std::vector<Actor> round_;
  std::uint64_t turnLeft_ = 0;
  bool moved_ = true;     ///< Whether a step has been taken since this round began.
  bool stalled_ = false;  ///< A whole round has found no step but lax ones.
  bool mayBeUrgent_ = true;
  Actor lastPicked_;
  std::optional<bool> gatesAlone_;
};

Scheduler::Scheduler(const CellLayout& layout, Machine& machine, ScheduleOptions options)
    : state_(std::make_unique<State>(layout, machine, std::move(options))) {}

Scheduler::~Scheduler() = default;

bool Scheduler::run(std::uint64_t limit) {
  const std::uint64_t start = state_->steps();
  while (const std::optional<Offer> offer = state_->next()) {
    const std::uint64_t left = limit - (state_->steps() - start);
    if (left == 0) return false;
    state_->take(*offer, left);
  }
  return true;
}

std::optional<ScheduledStep> Scheduler::step() {
  const std::optional<Offer> offer = state_->next();
  if (!offer) return std::nullopt;
  state_->take(*offer, 1);
  return state_->describe(*offer);
}

std::uint64_t Scheduler::steps() const { return state_->steps(); }

}  // namespace kiln
