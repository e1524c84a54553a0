#include "explorer/search/expander.hpp"

#include <algorithm>
#include <limits>

#include "rewriter/term/errors.hpp"

namespace kiln::explorer {
namespace {

bool isTakenBy(const Touch& touch, const Choices& choices) {
  return std::ranges::count(choices.options, touch.step, &Choices::Option::step) != 0;
}

}  // namespace

Expander::Expander(const Model& model, Effort& effort)
    : model_(model),
      effort_(effort),
      runner_(model, effort),
      partialOrder_(model, runner_, effort),
      canonicaliser_(model.layout(), model.names(), model.storedForm()) {}

void Expander::enter(const Row& state) {
  state_ = &state;
  knowsChoices_ = false;
  runner_.enter(state);
}

const std::vector<Canonicaliser::Thread>& Expander::normalise(Row& row) {
  canonicaliser_.apply(row);
  return canonicaliser_.threads();
}

/// Priorities are judged over the whole configuration.
void Expander::findPriority(const std::vector<ThreadId>& actors) {
  const bool same = model_.layout().threads && !model_.plan().any(Hindrance::Priority);
  priority_ = same ? model_.plan().bestPriority() : std::numeric_limits<int>::max();
  if (same || !model_.layout().threads) return;
  for (const ThreadId actor : actors) {
    priority_ = std::min(priority_, runner_.priorityOf(actor).value_or(priority_));
  }
}

void Expander::findChoices() {
  if (knowsChoices_) return;
  runner_.enter(*state_);
  actors_.clear();
  const std::vector<ThreadId> actors = model_.actors(machine().slots());
  findPriority(actors);
  for (const ThreadId actor : actors) {
    if (model_.observation().fairness && actor >= kLastThreadBit) {
      throw LimitError("fairness is limited to 63 threads at a time");
    }
    if (actors_.size() == storage_.size()) storage_.emplace_back();
    Prefix* prefix = actors_.emplace_back(&storage_[actors_.size()]);
    prefix->truncate(0);
    runner_.begin(actor, priority_, prefix->append());
  }
  knowsChoices_ = true;
}

bool Expander::isFinal() {
  findChoices();
  return std::ranges::none_of(actors_, &Prefix::canMove);
}

std::optional<Race> Expander::findRace() {
  findChoices();
  std::vector<std::pair<ThreadId, const Touch*>> earlier;
  for (const Prefix* prefix : actors_) {
    const Stop& stop = prefix->first();
    for (const Touch& touch : stop.choices.touches) {
      if (touch.isWhole() || std::ranges::count(model_.heapSlots(), touch.slot) == 0 ||
          !isTakenBy(touch, stop.choices)) {
        continue;
      }
      for (const auto& [thread, other] : earlier) {
        if (thread != stop.actor && touch.conflictsWith(*other)) {
          return Race{{thread, stop.actor}, {*other, touch}};
        }
      }
      earlier.emplace_back(stop.actor, &touch);
    }
  }
  return std::nullopt;
}

bool Expander::mayReorder() const {
  return model_.reductions().partialOrder && priority_ == model_.plan().bestPriority() &&
         actors_.back()->first().actor < kLastThreadBit;
}

bool Expander::expand(Scope scope, const Visitor& visit) {
  findChoices();
  chosen_ = actors_;
  for (Prefix* prefix : chosen_) {
    prefix->truncate(1);
    prefix->end = Prefix::End::Step;
  }
  const std::uint64_t loopsCut = effort_.loopsCut;
  const bool settles = scope != Scope::SingleSteps && model_.reductions().localSteps;
  bool partial = false;
  if (settles && mayReorder()) {
    partial = scope == Scope::Persistent && partialOrder_.keepPersistentSet(chosen_);
    partialOrder_.extend(chosen_, partial);
  }

  bool moved = false;
  for (Prefix* prefix : chosen_) {
    const Stop& last = prefix->last();
    if (prefix->end == Prefix::End::Before) emit(last, std::nullopt, false, visit);
    for (std::size_t option = 0; option < last.choices.options.size(); ++option) {
      emit(last, option, settles, visit);
    }
    moved = moved || prefix->end == Prefix::End::Before || !last.choices.options.empty();
  }
  // Every thread runs until it ends or is blocked, and none is in another's way: any may go first.
  const auto mover = std::ranges::find_if(chosen_, &Prefix::canMove);
  if (!moved && mover != chosen_.end()) emit((*mover)->last(), std::nullopt, true, visit);
  // A thread that computes for ever on its own would keep the others waiting for as long.
  return partial && effort_.loopsCut != loopsCut ? expand(Scope::AllThreads, visit) : partial;
}

void Expander::expandEveryWay(const Visitor& visit) {
  findChoices();
  if (!mayReorder()) return;
  for (Prefix* prefix : actors_) {
    prefix->truncate(1);
    try {
      do {
        const Stop& last = prefix->last();
        for (const bool settles : {false, true}) emit(last, std::nullopt, settles, visit);
        for (std::size_t option = 0; option < last.choices.options.size(); ++option) {
          emit(last, option, true, visit);
        }
      } while (partialOrder_.lengthen(*prefix));
    } catch (const EvaluationError&) {
      // No transition goes beyond a step that has no value.
    }
  }
}

void Expander::emit(const Stop& from, std::optional<std::size_t> option, bool settles,
                    const Visitor& visit) {
  const CellLayout& layout = model_.layout();
  runner_.resume(from);
  if (option) runner_.choose(from.choices, *option);
  if (keepsChoices_) saveRow(machine(), afterChoice_);
  if (settles) runner_.settle();
  unfocus(layout, machine());
  saveRow(machine(), successor_);

  const std::size_t entries = heapEntries();
  const Term firstNew = layout.threads ? (*state_)[layout.threads->nextId].get() : Term::small(0);
  canonicaliser_.apply(successor_, firstNew.smallValue());
  const auto& threads = canonicaliser_.threads();
  effort_.entriesDropped += entries - heapEntries();
  if (model_.reductions().symmetry &&
      !std::ranges::is_sorted(threads, {}, &Canonicaliser::Thread::before)) {
    ++effort_.reorderings;
  }
  visit({successor_, served(), runner_.log(), afterChoice_, threads});
}

std::size_t Expander::heapEntries() const {
  std::size_t entries = 0;
  for (const SlotId heap : model_.heapSlots()) entries += trie::size(successor_[heap]);
  return entries;
}

ThreadSet Expander::served() const {
  ThreadSet threads = kEveryThread;
  if (!model_.observation().fairness) return threads;
  for (const Prefix* prefix : actors_) {
    if (prefix->canMove()) threads &= ~bitOf(prefix->first().actor);
  }
  for (const Stretch& stretch : runner_.log()) {
    if (stretch.thread < kLastThreadBit) threads |= bitOf(stretch.thread);
  }
  return threads;
}

}  // namespace kiln::explorer
