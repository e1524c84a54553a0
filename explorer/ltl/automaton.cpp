#include "explorer/ltl/automaton.hpp"

#include <algorithm>
#include <iterator>

namespace kiln::explorer {

using Kind = Formula::Kind;

Automaton::Automaton(Formula formula) : formula_(std::move(formula)) {
  Marks mark = 1;
  for (const Formula::Part& part : formula_.parts) {
    const bool waits = part.kind == Kind::Until || part.kind == Kind::Release;
    markOfPart_.push_back(waits ? mark : 0);
    if (waits) mark <<= 1;
  }
  stateOf({});
  stateOf({formula_.root * 2 + 1});
}

const std::vector<Automaton::Edge>& Automaton::edges(State state, Valuation valuation) {
  const auto [entry, isNew] = edges_.try_emplace({state, valuation});
  if (!isNew) return entry->second;
  Ways ways(1);
  for (const Obligation obligation : states_[state]) {
    ways = both(ways, waysIn(valuation)[obligation]);
  }
  for (const Way& way : ways) entry->second.push_back({stateOf(way.next), ~way.postponed});
  return entry->second;
}

Automaton::State Automaton::stateOf(const Obligations& obligations) {
  const auto [entry, isNew] = numbers_.emplace(obligations, states_.size());
  if (isNew) states_.push_back(obligations);
  return entry->second;
}

const std::vector<Automaton::Ways>& Automaton::waysIn(Valuation valuation) {
  std::vector<Ways>& all = ways_[valuation];
  while (all.size() < formula_.parts.size() * 2) {
    all.push_back(waysOf(static_cast<Obligation>(all.size()), valuation, all));
  }
  return all;
}

Automaton::Ways Automaton::waysOf(Obligation obligation, Valuation valuation,
                                  const std::vector<Ways>& earlier) const {
  const Formula::Part& part = formula_.parts[obligation / 2];
  const Obligation negation = obligation % 2;
  const bool negated = negation != 0;
  if (part.kind == Kind::True) return Ways(negated ? 0 : 1);
  if (part.kind == Kind::Atom) return Ways((valuation >> part.left & 1) ^ negation);
  if (part.kind == Kind::Not) return earlier[part.left * 2 + 1 - negation];
  if (part.kind == Kind::Next) return {{{part.left * 2 + negation}}};
  const Ways& left = earlier[part.left * 2 + negation];
  const Ways& right = earlier[part.right * 2 + negation];
  if (part.kind == Kind::And || part.kind == Kind::Or) {
    return (part.kind == Kind::And) != negated ? both(left, right) : either(left, right);
  }
  if ((part.kind == Kind::Until) != negated) {
    return either(right, both(left, {{{obligation}, markOfPart_[obligation / 2]}}));
  }
  return both(right, either(left, {{{obligation}}}));
}

Automaton::Ways Automaton::both(const Ways& left, const Ways& right) {
  Ways joined;
  for (const Way& first : left) {
    for (const Way& second : right) {
      Way& way = joined.emplace_back(Way{{}, first.postponed | second.postponed});
      std::ranges::set_union(first.next, second.next, std::back_inserter(way.next));
    }
  }
  return either({}, joined);
}

// A way is dropped if another leaves less to do.
Automaton::Ways Automaton::either(Ways left, const Ways& right) {
  const auto covers = [](const Way& easier, const Way& harder) {
    return (easier.postponed & ~harder.postponed) == 0 &&
           std::ranges::includes(harder.next, easier.next);
  };
  for (const Way& way : right) {
    if (std::ranges::any_of(left, [&](const Way& other) { return covers(other, way); })) continue;
    std::erase_if(left, [&](const Way& other) { return covers(way, other); });
    left.push_back(way);
  }
  return left;
}

}  // namespace kiln::explorer
