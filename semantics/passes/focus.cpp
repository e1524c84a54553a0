#include "semantics/passes/focus.hpp"

#include <algorithm>

namespace kiln {
namespace {

const Pattern& numberOf(const Pattern& entry) { return entry.children[0]; }
const std::vector<Pattern>& fieldsOf(const Pattern& entry) { return entry.children[1].children; }

Pattern absent() { return Pattern::apply(symbols::kAbsent); }

/// A rule that reads the Map of threads, with the operands of that Map on each side.
class ThreadedRule {
 public:
  ThreadedRule(const Vocabulary& words, Draft draft)
      : words_(words),
        slots_(*words.layout().threads),
        maps_(*words.joiner(sorts::kMap)),
        draft_(std::move(draft)) {
    before_ = maps_.split(*findSlot(rule().reads, slots_.others));
    const Pattern* written = findSlot(rule().writes, slots_.others);
    after_ = written != nullptr ? maps_.split(*written) : before_;
  }

  bool namesThread() const {
    return std::ranges::any_of(before_,
                               [this](const Pattern& operand) { return isEntry(operand); });
  }

  /// Whether the threads that are there matter to it, as they do not to a rule that only adds some.
  bool seesAllThreads() const {
    return before_.size() != 1 || before_[0].kind != Pattern::Kind::Variable ||
           std::ranges::count(after_, before_[0]) != 1 ||
           draft_.countUses()[before_[0].variable] != 2;
  }

  Draft unchanged() && { return std::move(draft_); }

  Draft withNoFocus() && {
    rule().reads.push_back({slots_.id, absent()});
    return std::move(draft_);
  }

  Draft withFocus() && {
    const bool isStep = rule().function == symbols::kAbsent;
    const Pattern focus = take(before_, chooseFocus());
    const auto successor =
        std::ranges::find_if(after_, [&](const Pattern& each) { return continues(focus, each); });
    const std::optional<Pattern> next =
        successor == after_.end() ? std::nullopt : std::optional(take(after_, successor));

    const auto isOthers = [this](const SlotPattern& each) { return each.slot == slots_.others; };
    std::erase_if(rule().reads, isOthers);
    std::erase_if(rule().writes, isOthers);
    read(numberOf(focus), fieldsOf(focus), maps_.join(before_));
    if (isStep) write(next);
    draft_.dropIdleSlots(words_.signature(), slotSorts(words_.layout()));

    // Any read of the focus's slots tests that there is one.
    if (!words_.layout().needsFocus(rule())) rule().reads.push_back({slots_.id, numberOf(focus)});
    return std::move(draft_);
  }

  /// Matches a Map that is made anew of the focus and the others.
  Draft withFocusRejoined() && {
    const Pattern others = draft_.addVariable(sorts::kMap);
    const Pattern number = draft_.addVariable(sorts::kInt);
    Pattern thread = Pattern::apply(words_.layout()[slots_.cell].symbol);
    for (const SortId sort : words_.signature()[thread.symbol].arguments) {
      thread.children.push_back(draft_.addVariable(sort));
    }
    std::erase_if(rule().reads,
                  [this](const SlotPattern& each) { return each.slot == slots_.others; });
    read(number, thread.children, others);
    Pattern all = maps_.join({others, words_.call(Primitive::MapElement, {number, thread})});
    rule().conditions.insert(rule().conditions.begin(), {std::move(all), maps_.join(before_)});
    return std::move(draft_);
  }

 private:
  using Operand = std::vector<Pattern>::iterator;

  Rule& rule() { return draft_.rule; }
  bool isEntry(const Pattern& operand) const {
    return words_.isCall(operand, Primitive::MapElement);
  }
  bool continues(const Pattern& entry, const Pattern& operand) const {
    return isEntry(operand) && numberOf(operand) == numberOf(entry);
  }

  static Pattern take(std::vector<Pattern>& operands, Operand operand) {
    Pattern taken = std::move(*operand);
    operands.erase(operand);
    return taken;
  }

  Operand chooseFocus() {
    const std::size_t control = *words_.layout().controlSlot() - slots_.firstField;
    const auto advances = [&](const Pattern& entry) {
      return isEntry(entry) && std::ranges::any_of(after_, [&](const Pattern& next) {
               return continues(entry, next) &&
                      !rebuilds(fieldsOf(entry)[control], fieldsOf(next)[control]);
             });
    };
    const auto found = std::ranges::find_if(before_, advances);
    if (found != before_.end()) return found;
    return std::ranges::find_if(before_,
                                [this](const Pattern& operand) { return isEntry(operand); });
  }

  void read(const Pattern& number, const std::vector<Pattern>& fields, const Pattern& others) {
    for (SlotId field = 0; field < slots_.fieldCount; ++field) {
      rule().reads.push_back({slots_.firstField + field, fields[field]});
    }
    rule().reads.push_back({slots_.id, number});
    rule().reads.push_back({slots_.others, others});
  }

  /// With no entry for the focus, the thread has ended.
  void write(const std::optional<Pattern>& entry) {
    for (SlotId field = 0; field < slots_.fieldCount; ++field) {
      rule().writes.push_back(
          {slots_.firstField + field, entry ? fieldsOf(*entry)[field] : absent()});
    }
    if (!entry) rule().writes.push_back({slots_.id, absent()});
    rule().writes.push_back({slots_.others, maps_.join(after_)});
  }

  const Vocabulary& words_;
  const ThreadSlots& slots_;
  Joiner maps_;
  Draft draft_;
  std::vector<Pattern> before_;
  std::vector<Pattern> after_;
};

bool readsThreads(const Vocabulary& words, Draft& draft) {
  const auto& threads = words.layout().threads;
  return threads && findSlot(draft.rule.reads, threads->others) != nullptr;
}

}  // namespace

Draft focusStep(const Vocabulary& words, Draft step) {
  if (!readsThreads(words, step)) return step;
  ThreadedRule threaded(words, std::move(step));
  if (threaded.namesThread()) return std::move(threaded).withFocus();
  return threaded.seesAllThreads() ? std::move(threaded).withNoFocus()
                                   : std::move(threaded).unchanged();
}

std::vector<Draft> focusEquation(const Vocabulary& words, Draft equation) {
  if (!readsThreads(words, equation)) return {std::move(equation)};
  const ThreadedRule threaded(words, std::move(equation));
  std::vector<Draft> variants;
  if (threaded.namesThread()) variants.push_back(ThreadedRule(threaded).withFocus());
  variants.push_back(ThreadedRule(threaded).withNoFocus());
  variants.push_back(ThreadedRule(threaded).withFocusRejoined());
  return variants;
}

std::vector<SortId> slotSorts(const CellLayout& layout) {
  std::vector<SortId> all;
  for (const SlotInfo& slot : layout.slots) all.push_back(slot.sort);
  return all;
}

}  // namespace kiln
