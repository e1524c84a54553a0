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
    writesThreads_ = written != nullptr;
    after_ = written != nullptr ? maps_.split(*written) : before_;
  }

  /// The positions of the threads that it names, among the operands on the left.
  std::vector<std::size_t> namedThreads() const {
    std::vector<std::size_t> positions;
    for (std::size_t position = 0; position < before_.size(); ++position) {
      if (isEntry(before_[position])) positions.push_back(position);
    }
    return positions;
  }

  /// Whether the rule rewrites the <k> of the thread at this position.
  bool advances(std::size_t position) const {
    const Pattern& entry = before_[position];
    const std::size_t control = *words_.layout().controlSlot() - slots_.firstField;
    return std::ranges::any_of(after_, [&](const Pattern& next) {
      return continues(entry, next) && !rebuilds(fieldsOf(entry)[control], fieldsOf(next)[control]);
    });
  }

  /// Whether the threads that it does not name are one variable, which it at most puts back.
  bool ignoresOtherThreads() const {
    std::vector<Pattern> rest = before_;
    std::erase_if(rest, [this](const Pattern& operand) { return isEntry(operand); });
    if (rest.size() != 1 || rest[0].kind != Pattern::Kind::Variable) return false;
    return std::ranges::count(after_, rest[0]) == 1 &&
           draft_.countUses()[rest[0].variable] == (writesThreads_ ? 2 : 1);
  }

  Draft unchanged() && { return std::move(draft_); }

  Draft withNoFocus() && {
    rule().reads.push_back({slots_.id, absent()});
    return std::move(draft_);
  }

  Draft withFocus(std::size_t position) && {
    const bool isStep = rule().function == symbols::kAbsent;
    const Pattern focus = take(before_, before_.begin() + static_cast<std::ptrdiff_t>(position));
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
  bool writesThreads_ = false;
};

bool readsThreads(const Vocabulary& words, Draft& draft) {
  const auto& threads = words.layout().threads;
  return threads && findSlot(draft.rule.reads, threads->others) != nullptr;
}

}  // namespace

Draft focusStep(const Vocabulary& words, Draft step) {
  if (!readsThreads(words, step)) return step;
  ThreadedRule threaded(words, std::move(step));
  const std::vector<std::size_t> named = threaded.namedThreads();
  if (named.empty()) {
    return threaded.ignoresOtherThreads() ? std::move(threaded).unchanged()
                                          : std::move(threaded).withNoFocus();
  }
  const auto advancing =
      std::ranges::find_if(named, [&](std::size_t each) { return threaded.advances(each); });
  return std::move(threaded).withFocus(advancing != named.end() ? *advancing : named[0]);
}

std::vector<Draft> focusEquation(const Vocabulary& words, Draft equation) {
  if (!readsThreads(words, equation)) return {std::move(equation)};
  const ThreadedRule threaded(words, std::move(equation));
  std::vector<Draft> variants;
  for (const std::size_t position : threaded.namedThreads()) {
    variants.push_back(ThreadedRule(threaded).withFocus(position));
  }
  if (threaded.ignoresOtherThreads()) {
    variants.push_back(ThreadedRule(threaded).unchanged());
  } else {
    variants.push_back(ThreadedRule(threaded).withNoFocus());
    variants.push_back(ThreadedRule(threaded).withFocusRejoined());
  }
  return variants;
}

std::vector<SortId> slotSorts(const CellLayout& layout) {
  std::vector<SortId> all;
  for (const SlotInfo& slot : layout.slots) all.push_back(slot.sort);
  return all;
}

}  // namespace kiln
