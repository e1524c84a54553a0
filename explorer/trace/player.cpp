#include "explorer/trace/player.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "explorer/search/model.hpp"

namespace kiln::explorer {
namespace {

[[noreturn]] void refuse(ThreadId thread, std::string_view fault) {
  throw ReplayError(thread == kNoThread ? fmt::format("the program {}", fault)
                                        : fmt::format("thread {} {}", thread, fault));
}

}  // namespace

Player::Player(const CellLayout& layout, Machine& machine)
    : layout_(layout), machine_(machine), steps_(machine.engine().system().steps) {
  if (!steps_.empty()) bestPriority_ = steps_[0].priority;
  for (const Rule& step : steps_) {
    belongsToThread_.push_back(layout.needsFocus(step));
    anyGlobal_ = anyGlobal_ || (layout.threads && !belongsToThread_.back());
    bestPriority_ = std::min(bestPriority_, step.priority);
  }
}

void Player::select(ThreadId thread) {
  if (!selectActor(layout_, machine_, thread)) refuse(thread, "does not exist");
}

std::vector<ThreadId> Player::actors() const {
  std::vector<ThreadId> all = threadIds(layout_, machine_.slots());
  all.push_back(kNoThread);
  return all;
}

std::vector<Player::Option> Player::options(ThreadId thread) {
  select(thread);
  std::vector<Option> found;
  // Looking must not use up names, or the same schedule would not always give the same ones.
  const std::uint64_t firstName = machine_.nextName();
  machine_.forEachStep([&](const Match& match) {
    if (belongsToThread_[match.rule] == (thread != kNoThread)) {
      found.push_back({match.rule, Row(match.values.begin(), match.values.end())});
    }
    return true;
  });
  for (Option& option : found) option.nextName = machine_.nextName();
  machine_.setNextName(firstName);
  return found;
}

void Player::apply(const Option& option) {
  const Owned* value = option.values.data();
  for (const SlotPattern& write : steps_[option.step].writes)
    machine_.setSlot(write.slot, *value++);
  machine_.setNextName(option.nextName);
}

void Player::step(const Move& move, const std::function<void(RuleId)>& before) {
  std::vector<Option> listed;
  const std::size_t choice = move.choice.value_or(0);
  RuleId step = 0;
  if (move.choice || anyGlobal_) {
    listed = options(move.thread);
    if (choice >= listed.size()) refuse(move.thread, "has no such step to take");
    step = listed[choice].step;
  } else {
    select(move.thread);
    const RunResult next = machine_.run(0);
    if (next.reason == StopReason::NoRule) refuse(move.thread, "has no step to take");
    step = next.rule;
  }
  checkPriority(move.thread, step);
  if (before) before(step);
  if (listed.empty()) {
    machine_.run(1);
  } else {
    apply(listed[choice]);
  }
}

void Player::checkPriority(ThreadId thread, RuleId step) {
  if (!layout_.threads || steps_[step].priority == bestPriority_) return;
  for (const ThreadId other : actors()) {
    select(other);
    const RunResult next = machine_.run(0);
    if (next.reason != StopReason::NoRule && steps_[next.rule].priority < steps_[step].priority) {
      refuse(thread, "must wait for a step of a better priority");
    }
  }
  select(thread);
}

void Player::play(const std::vector<Move>& moves) {
  for (const Move& move : moves) {
    for (std::uint64_t taken = 0; taken < move.steps; ++taken) step(move);
  }
}

bool Player::isOver() {
  int best = std::numeric_limits<int>::max();
  std::vector<std::pair<ThreadId, int>> movers;
  for (const ThreadId actor : actors()) {
    select(actor);
    const RunResult next = machine_.run(0);
    if (next.reason == StopReason::NoRule) continue;
    best = std::min(best, movers.emplace_back(actor, steps_[next.rule].priority).second);
  }
  for (const auto& [actor, priority] : movers) {
    if (priority == best) options(actor);
  }
  select(kNoThread);
  return movers.empty();
}

}  // namespace kiln::explorer
