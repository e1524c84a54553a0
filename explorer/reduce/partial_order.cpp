#include "explorer/reduce/partial_order.hpp"

#include <algorithm>
#include <bit>

namespace kiln::explorer {
namespace {

/// A thread that spins, or that meets no rival for long, must end its prefix somewhere.
constexpr std::size_t kLongestPrefix = 32;

ThreadSet threadsOf(const std::vector<Prefix*>& prefixes) {
  ThreadSet threads = 0;
  for (const Prefix* prefix : prefixes) threads |= bitOf(prefix->first().actor);
  return threads;
}

/// The earlier stop that the last one is equal to, if the thread spins.
std::optional<std::size_t> repeatedStop(Prefix& prefix, SlotId control) {
  const Row& slots = prefix.last().slots;
  for (std::size_t index = 0; index + 1 < prefix.size(); ++index) {
    const Row& earlier = prefix[index].slots;
    if (equal(earlier[control], slots[control]) &&
        std::ranges::equal(earlier, slots, TermEqual())) {
      return index;
    }
  }
  return std::nullopt;
}

}  // namespace

/// The threads that must be in any set with the step at this stop.
ThreadSet PartialOrder::concerned(const Stop& stop) const {
  const bool visible = std::ranges::any_of(stop.choices.options, [&](const auto& option) {
    return model_.plan()[option.step].hindrance == Hindrance::Visible;
  });
  return (visible ? kEveryThread : stop.choices.reachers) | bitOf(stop.actor);
}

bool PartialOrder::keepPersistentSet(std::vector<Prefix*>& prefixes) {
  live_ = threadsOf(prefixes);
  ThreadSet movers = 0;
  for (const Prefix* prefix : prefixes)
    movers |= prefix->canMove() ? bitOf(prefix->first().actor) : 0;
  const auto cost = [&](ThreadSet set) { return std::popcount(set & movers); };

  ThreadSet best = live_;
  for (const Prefix* seed : prefixes) {
    if (!seed->canMove()) continue;
    ThreadSet set = bitOf(seed->first().actor);
    for (ThreadSet before = 0; before != set;) {
      before = set;
      for (const Prefix* member : prefixes) {
        if ((set & bitOf(member->first().actor)) != 0) set |= concerned(member->first()) & live_;
      }
    }
    if (cost(set) < cost(best)) best = set;
  }
  effort_.threadsPostponed += cost(~best);
  std::erase_if(prefixes,
                [&](const Prefix* prefix) { return (best & bitOf(prefix->first().actor)) == 0; });
  return best != live_;
}

bool PartialOrder::mayPass(const Choices& choices) const {
  if (choices.options.size() != 1) return false;
  const StepPlan& step = model_.plan()[choices.options[0].step];
  return step.hindrance == Hindrance::None && !step.spawns;
}

void PartialOrder::extend(const std::vector<Prefix*>& prefixes, bool partial) {
  const ThreadSet outsiders = partial ? live_ & ~threadsOf(prefixes) : 0;
  for (Prefix* prefix : prefixes) prefix->end = Prefix::End::Open;
  for (Prefix* prefix : prefixes) stopAtConflicts(*prefix, prefixes);
  for (bool grew = true; grew;) {
    grew = false;
    for (Prefix* prefix : prefixes) {
      if (prefix->end != Prefix::End::Open) continue;
      if (prefix->size() == kLongestPrefix || !mayPass(prefix->last().choices)) {
        prefix->end = Prefix::End::Step;
      } else {
        advance(*prefix, prefixes, outsiders);
        grew = true;
      }
    }
  }
  for (const Prefix* prefix : prefixes) effort_.stepsPassed += prefix->size() - 1;
}

bool PartialOrder::lengthen(Prefix& prefix) {
  if (prefix.size() == kLongestPrefix || !mayPass(prefix.last().choices)) return false;
  if (!pass(prefix)) prefix.last().choices.clear();
  return true;
}

/// Adds a place. Returns false if that is only where a long run was cut.
bool PartialOrder::pass(Prefix& prefix) {
  const Stop& from = prefix.last();
  Stop& to = prefix.append();
  const bool stopped = runner_.pass(from, to);
  // A step of a worse priority waits for every other thread, so here it is as good as blocked.
  std::erase_if(to.choices.options, [&](const Choices::Option& option) {
    return model_.step(option.step).priority != model_.plan().bestPriority();
  });
  return stopped;
}

void PartialOrder::advance(Prefix& prefix, const std::vector<Prefix*>& prefixes,
                           ThreadSet outsiders) {
  const bool stopped = pass(prefix);
  // A prefix ends at the head of a spin loop, or goes once round it if it starts there.
  const std::optional<std::size_t> head = repeatedStop(prefix, *model_.layout().controlSlot());
  if (head > 0U) prefix.truncate(*head + 1);
  if (!stopped || head || (concerned(prefix.last()) & outsiders) != 0) {
    prefix.last().choices.clear();
    prefix.end = Prefix::End::Before;
  } else {
    stopAtConflicts(prefix, prefixes);
  }
}

/// Makes the last step of this prefix final, and cuts the others short, wherever they conflict.
void PartialOrder::stopAtConflicts(Prefix& prefix, const std::vector<Prefix*>& prefixes) {
  const Touches& touches = prefix.last().choices.touches;
  for (Prefix* other : prefixes) {
    for (std::size_t index = 0; other != &prefix && index < other->size(); ++index) {
      if (!anyConflict(touches, (*other)[index].choices.touches)) continue;
      other->truncate(index + 1);
      other->end = prefix.end = Prefix::End::Step;
    }
  }
}

}  // namespace kiln::explorer
