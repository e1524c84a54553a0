#include "semantics/grammar/chart.hpp"

#include <algorithm>

#include "rewriter/machine/context.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

/// Ordinary text makes a few links a token; only a very ambiguous grammar comes near this.
constexpr std::size_t kLinksAllowed = 8'000'000;
constexpr std::size_t kLinksAllowedPerToken = 100;

}  // namespace

Chart::Outcome Chart::parse(std::string_view text, Span span, SortId start) {
  shifts_ = {{grammar_.starts.at(start)}};
  std::vector<Candidate> candidates;
  for (std::size_t at = 0;;) {
    if (runtime::isInterrupted()) runtime::abandon();
    const std::size_t begin = lexer_.next(text, at, candidates);
    positions_.push_back({static_cast<std::uint32_t>(waiters_.size())});
    const auto taken =
        std::ranges::find_if(candidates, [&](const Candidate& c) { return step(*c.tokens); });
    const bool stuck = taken == candidates.end();
    at = !stuck ? taken->end : candidates.empty() ? begin : candidates.front().end;
    forest_.tokens.push_back({span.file, static_cast<std::uint32_t>(span.begin + begin),
                              static_cast<std::uint32_t>(span.begin + at)});
    if (stuck) return Outcome::Stuck;
    if (begin == text.size()) {
      forest_.root = nextShifts_.front().previous;
      return Outcome::Parsed;
    }
    if (forest_.links.size() > kLinksAllowed + kLinksAllowedPerToken * positions_.size()) {
      return Outcome::TooLarge;
    }
    std::swap(shifts_, nextShifts_);
  }
}

/// Makes the items of this position. If none of them can read the token, it leaves no trace.
bool Chart::step(const Lookahead& next) {
  next_ = &next;
  firstItem_ = forest_.items.size();
  const std::size_t links = forest_.links.size();
  sameOrigin_.clear();
  nextShifts_.clear();
  for (const Shift& shift : shifts_) add(shift, kNone);
  for (ItemId id = firstItem_; id < forest_.items.size(); ++id) process(id);

  const Bits& predicted = dialect_.predicted(positions_.back().prediction);
  for (const GrammarRuleId rule : next.starts) {
    if (predicted[rule]) nextShifts_.push_back({grammar_.rules[rule].first + 1, here()});
  }
  for (ItemId id = firstItem_; id < forest_.items.size(); ++id) {
    positions_[forest_.items[id].origin].lastItem = kNone;
  }
  if (!nextShifts_.empty()) return true;
  forest_.items.resize(firstItem_);
  forest_.links.resize(links);
  return false;
}

void Chart::add(Shift shift, ItemId child) {
  ItemId& last = positions_[shift.origin].lastItem;
  ItemId id = last;
  while (id != kNone && forest_.items[id].slot != shift.slot) id = sameOrigin_[id - firstItem_];
  if (id == kNone) {
    if (!viable(shift.slot, shift.origin)) return;
    sameOrigin_.push_back(last);
    last = id = forest_.items.size();
    forest_.items.push_back({shift.slot, shift.origin, here()});
  }
  forest_.links.push_back({shift.previous, child, forest_.items[id].firstLink});
  forest_.items[id].firstLink = forest_.links.size() - 1;
}

void Chart::process(ItemId id) {
  const Forest::Item item = forest_.items[id];
  const Slot& slot = grammar_.slots[item.slot];
  const Shift advanced = {item.slot + 1, item.origin, id};
  if (slot.token != kNone) {
    nextShifts_.push_back(advanced);
  } else if (slot.place != kNone) {
    if (dialect_.canStart(slot.place, *next_)) {
      waiters_.push_back({slot.place, advanced});
      positions_.back().prediction = dialect_.predict(positions_.back().prediction, slot.place);
    }
    if (dialect_.emptyRule(slot.place) != kNone) add(advanced, kNone);
  } else {
    anyParent(slot.rule, item.origin, [&](Shift parent) {
      add(parent, id);
      return false;
    });
  }
}

/// Visits each rule that a finished one moves on, whether it was waiting or starts with it.
template <typename Visit>
bool Chart::anyParent(GrammarRuleId rule, std::uint32_t origin, Visit visit) {
  const Position& position = positions_[origin];
  for (std::uint32_t i = position.firstWaiter; i < positions_[origin + 1].firstWaiter; ++i) {
    if (dialect_.admitted(waiters_[i].place)[rule] && visit(waiters_[i].next)) return true;
  }
  const Bits& predicted = dialect_.predicted(position.prediction);
  return std::ranges::any_of(next_->continues, [&](GrammarRuleId parent) {
    const SlotId first = grammar_.rules[parent].first;
    return predicted[parent] && dialect_.admitted(grammar_.slots[first].place)[rule] &&
           visit(Shift{first + 1, origin});
  });
}

bool Chart::viable(SlotId slot, std::uint32_t origin) {
  const Dialect::Outlook outlook = dialect_.outlook(slot, *next_);
  if (outlook != Dialect::Outlook::Ends) return outlook == Dialect::Outlook::Reads;
  return canEnd(grammar_.slots[slot].rule, origin);
}

/// Whether the next token can follow the rule. That does not depend on where the rule ends, so the
/// answer is kept, and each link of a right-recursive chain is asked once for each kind of token.
bool Chart::canEnd(GrammarRuleId rule, std::uint32_t origin) {
  checkStack();
  const auto ask = [&] {
    return anyParent(rule, origin,
                     [&](Shift parent) { return viable(parent.slot, parent.origin); });
  };
  if (grammar_.slots[grammar_.rules[rule].end - 1].token != kNone) return ask();
  std::uint32_t& last = positions_[origin].lastAnswer;
  for (std::uint32_t i = last; i != kNone; i = answers_[i].earlier) {
    if (answers_[i].rule == rule && answers_[i].lookahead == next_->id) return answers_[i].canEnd;
  }
  // While it is being asked the answer is yes: that ends a cycle of rules, on the safe side.
  answers_.push_back({rule, next_->id, true, last});
  const std::uint32_t index = last = answers_.size() - 1;
  const bool answer = ask();
  answers_[index].canEnd = answer;
  return answer;
}

bool Chart::wouldTake(TokenId token) {
  next_ = &dialect_.lookahead({token});
  return std::ranges::any_of(shifts_,
                             [&](Shift shift) { return viable(shift.slot, shift.origin); });
}

std::vector<Forest::Item> Chart::unfinished() const {
  std::vector<Forest::Item> items;
  for (const Shift& shift : shifts_) items.push_back({shift.slot, shift.origin, here()});
  return items;
}

}  // namespace kiln
