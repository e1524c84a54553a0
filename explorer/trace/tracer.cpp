#include "explorer/trace/tracer.hpp"

#include <algorithm>

namespace kiln::explorer {
namespace {

bool equalRows(const Row& left, const Row& right) {
  return std::ranges::equal(left, right, TermEqual());
}

void requireFound(bool found) {
  if (!found) throw ReplayError("a stored transition cannot be found again");
}

void append(std::vector<Move>& moves, const Move& move) {
  if (move.choice || moves.empty() || moves.back().choice || moves.back().thread != move.thread) {
    moves.push_back(move);
  } else {
    moves.back().steps += move.steps;
  }
}

}  // namespace

Tracer::Tracer(Exploration& exploration)
    : exploration_(exploration),
      model_(exploration.model()),
      expander_(model_, effort_),
      plain_(model_),
      scratch_(model_),
      player_(model_.layout(), plain_.machine),
      comparer_(model_.layout(), model_.names(),
                {true, !model_.observesGarbage(), ThreadNumbering::Keep}) {
  expander_.keepChoices();
}

Schedule Tracer::trace(const Lasso& lasso) {
  start({0});
  Schedule schedule;
  for (const auto [target, served] : lasso.prefix) {
    requireFound(follow({target}, served, Likeness::Equal, schedule.prefix));
  }
  for (const auto [target, served] : lasso.cycle) {
    requireFound(follow({target}, served, Likeness::Equal, schedule.cycle));
  }
  return schedule;
}

Schedule Tracer::traceTo(StateRef state) {
  const std::vector<StateRef> path = exploration_.pathTo(state);
  start(path[0]);
  Schedule schedule;
  for (const StateRef next : std::span(path).subspan(1)) {
    // Where threads or entries tie, another build may have stored another of the equivalent states.
    requireFound(
        follow(next, 0, Likeness::Equal, schedule.prefix) ||
        (exploration_.isResumed() && follow(next, 0, Likeness::ButForNames, schedule.prefix)));
  }
  return schedule;
}

void Tracer::start(StateRef initial) {
  model_.start(plain_.machine);
  at_ = exploration_.load(initial);
  numbers_.clear();
  Row row = model_.initial();
  for (const auto& thread : expander_.normalise(row)) numbers_[thread.after] = thread.before;
}

bool Tracer::follow(StateRef next, ThreadSet served, Likeness likeness, std::vector<Move>& moves) {
  const Row source = at_;
  const Row target = exploration_.load(next);
  bool found = false;
  const auto visit = [&](const Successor& successor) {
    if (found || (served & ~successor.served) != 0) return;
    found = likeness == Likeness::Equal
                ? equalRows(successor.slots, target)
                : comparer_.blindHash(successor.slots) == comparer_.blindHash(target);
    if (!found) return;
    play(successor, source, moves);
    at_ = likeness == Likeness::Equal ? target : successor.slots;
  };
  using enum Expander::Scope;
  expander_.enter(source);
  for (const Expander::Scope scope : {Persistent, AllThreads, SingleSteps}) {
    try {
      if (!found) expander_.expand(scope, visit);
    } catch (const EvaluationError&) {
      // The worker came upon it too, and went on with single steps.
    }
  }
  if (!found && exploration_.isResumed()) expander_.expandEveryWay(visit);
  return found;
}

void Tracer::play(const Successor& successor, const Row& source, std::vector<Move>& moves) {
  Numbers numbers = numbers_;
  numbers[kNoThread] = kNoThread;
  ThreadId offset = 0;
  if (const auto& threads = model_.layout().threads) {
    offset =
        plain_.machine.slot(threads->nextId).smallValue() - source[threads->nextId]->smallValue();
  }
  // A thread that is not in the source was made on the way, in the same order on both machines.
  const auto numberOf = [&](ThreadId stored) {
    return numbers.try_emplace(stored, stored + offset).first->second;
  };
  for (const Stretch& stretch : successor.stretches) {
    Move move{numberOf(stretch.thread), stretch.steps};
    if (stretch.chosen) {
      const Row stored = unfocused(successor.afterChoice);
      for (const ThreadId thread : threadIds(model_.layout(), scratch_.machine.slots())) {
        numberOf(thread);
      }
      move.choice = identify(move.thread, *stretch.chosen, stored, numbers);
    }
    player_.play({move});
    append(moves, move);
  }
  numbers_.clear();
  for (const auto& thread : successor.threads) numbers_[thread.after] = numberOf(thread.before);
}

Row Tracer::unfocused(const Row& row) {
  loadRow(scratch_.machine, row);
  unfocus(model_.layout(), scratch_.machine);
  Row result;
  saveRow(scratch_.machine, result);
  return result;
}

/// The order of matches may depend on names and thread numbers, so one is known by its result.
std::uint32_t Tracer::identify(ThreadId thread, RuleId step, Row stored, const Numbers& numbers) {
  if (const auto& threads = model_.layout().threads) {
    Owned renumbered(kEmptyMap);
    for (const auto [number, term] : maps::entries(stored[threads->others])) {
      renumbered =
          maps::insert(std::move(renumbered), Term::small(numbers.at(number.smallValue())), term);
    }
    stored[threads->others] = renumbered;
  }
  const std::vector<Player::Option> options = player_.options(thread);
  const auto first = std::ranges::find(options, step, &Player::Option::step);
  auto best = static_cast<std::uint32_t>(first - options.begin());
  if (std::ranges::count(options, step, &Player::Option::step) <= 1) return best;

  comparer_.apply(stored);
  for (std::uint32_t index = best; index < options.size(); ++index) {
    if (options[index].step != step) continue;
    Row result;
    saveRow(plain_.machine, result);
    const Owned* value = options[index].values.data();
    for (const SlotPattern& write : model_.step(step).writes) result[write.slot] = *value++;
    result = unfocused(result);
    comparer_.apply(result);
    if (equalRows(result, stored)) return index;
    if (comparer_.blindHash(result) == comparer_.blindHash(stored)) best = index;
  }
  return best;
}

}  // namespace kiln::explorer
