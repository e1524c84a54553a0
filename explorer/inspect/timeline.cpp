#include "explorer/inspect/timeline.hpp"

#include <algorithm>

#include "explorer/search/model.hpp"
#include "explorer/trace/player.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln::explorer {
namespace {

std::optional<ThreadId> threadOf(ThreadId actor) {
  return actor == kNoThread ? std::nullopt : std::optional(actor);
}

}  // namespace

Timeline::Timeline(const CellLayout& layout, Machine& machine)
    : layout_(layout), machine_(machine), initial_(Snapshot::of(machine)), moments_{{initial_}} {}

Machine& Timeline::view() {
  present().state.restore(machine_);
  return machine_;
}

/// The heaps are left whole, so that a step shows only what its rule did.
void Timeline::restartScheduler() {
  scheduler_.emplace(layout_, machine_, ScheduleOptions{.collectHeaps = false});
}

bool Timeline::forward() {
  if (cursor_ + 1 < moments_.size()) {
    ++cursor_;
    return true;
  }
  if (!scheduler_) restartScheduler();
  view();
  const std::optional<ScheduledStep> step = scheduler_->step();
  if (step) append({Snapshot::of(machine_), *step});
  return step.has_value();
}

bool Timeline::back() {
  if (cursor_ == 0) return false;
  --cursor_;
  return true;
}

void Timeline::append(Moment moment) {
  moments_.resize(cursor_ + 1);
  moments_.push_back(std::move(moment));
  if (moments_.size() <= kMostStates) {
    ++cursor_;
  } else {
    moments_.pop_front();
    ++forgotten_;
  }
}

std::vector<Timeline::Moment> Timeline::choices() {
  std::vector<ThreadId> actors = threadIds(layout_, present().state.terms());
  actors.push_back(kNoThread);
  Player player(layout_, machine_);
  std::vector<Moment> found;
  for (const ThreadId actor : actors) {
    view();
    const std::vector<Player::Option> options = player.options(actor);
    const Snapshot focused = Snapshot::of(machine_);
    for (const Player::Option& option : options) {
      focused.restore(machine_);
      player.apply(option);
      Moment next{Snapshot::of(machine_), {option.step, threadOf(actor)}};
      const bool repeats = std::ranges::any_of(found, [&](const Moment& known) {
        return known.step.rule == option.step &&
               std::ranges::equal(known.state.slots, next.state.slots, TermEqual());
      });
      if (!repeats) found.push_back(std::move(next));
    }
  }
  const auto priorityOf = [this](const Moment& moment) {
    return machine_.engine().system().steps[moment.step.rule].priority;
  };
  if (found.empty()) return found;
  const int best = priorityOf(*std::ranges::min_element(found, {}, priorityOf));
  std::erase_if(found, [&](const Moment& moment) { return priorityOf(moment) != best; });
  return found;
}

void Timeline::take(Moment choice) {
  scheduler_.reset();
  append(std::move(choice));
}

std::uint64_t Timeline::load(const Schedule& schedule) {
  scheduler_.reset();
  moments_ = {{initial_}};
  cursor_ = forgotten_ = 0;
  Player player(layout_, view());
  for (const auto* moves : {&schedule.prefix, &schedule.cycle}) {
    for (const Move& move : *moves) {
      for (std::uint64_t taken = 0; taken < move.steps; ++taken) {
        ScheduledStep step{.thread = threadOf(move.thread)};
        player.step(move, [&](RuleId rule) { step.rule = rule; });
        append({Snapshot::of(machine_), step});
      }
    }
  }
  const std::uint64_t steps = now();
  cursor_ = 0;
  return steps;
}

}  // namespace kiln::explorer
