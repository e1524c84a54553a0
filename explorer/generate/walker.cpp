#include "explorer/generate/walker.hpp"

#include <algorithm>

#include "explorer/reduce/plan.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln::generate {
namespace {

/// A rule that splits a collection has more matches than could be listed.
constexpr std::size_t kMostOptions = 256;

}  // namespace

bool mayOfferChoices(const CellLayout& layout, const Engine& engine) {
  const explorer::Plan plan(layout, engine, {});
  for (RuleId step = 0; step < engine.system().steps.size(); ++step) {
    if (!plan[step].isForced()) return true;
  }
  return false;
}

Walker::Walker(const CellLayout& layout, Machine& machine, std::uint64_t seed)
    : layout_(layout), machine_(machine), steps_(machine.engine().system().steps), random_(seed) {}

void Walker::select(std::optional<ThreadId> actor) {
  if (actor) {
    focus(layout_, machine_, *actor);
  } else {
    unfocus(layout_, machine_);
  }
}

void Walker::gather(std::optional<ThreadId> actor) {
  select(actor);
  const std::size_t first = options_.size();
  machine_.forEachStep([&](const Match& match) {
    if (layout_.needsFocus(steps_[match.rule]) != actor.has_value()) return true;
    if (options_.size() > first) {
      const Option& other = options_[first];
      if (other.step.rule == match.rule &&
          std::ranges::equal(other.values, match.values, TermEqual())) {
        return true;
      }
      hadChoice_ = true;
    }
    options_.push_back(
        {{match.rule, actor}, std::vector<Owned>(match.values.begin(), match.values.end())});
    return options_.size() - first < kMostOptions;
  });
}

std::optional<ScheduledStep> Walker::step() {
  options_.clear();
  for (const ThreadId thread : threadIds(layout_, machine_.slots())) gather(thread);
  gather(std::nullopt);
  if (options_.empty()) return std::nullopt;
  const auto priorityOf = [&](const Option& option) { return steps_[option.step.rule].priority; };
  const int best = priorityOf(*std::ranges::min_element(options_, {}, priorityOf));
  std::erase_if(options_, [&](const Option& option) { return priorityOf(option) != best; });

  const Option& chosen = options_[random_.next() % options_.size()];
  select(chosen.step.thread);
  const Owned* value = chosen.values.data();
  for (const SlotPattern& write : steps_[chosen.step.rule].writes) {
    machine_.setSlot(write.slot, *value++);
  }
  return chosen.step;
}

}  // namespace kiln::generate
