#include "semantics/grammar/dfa.hpp"

#include <algorithm>
#include <utility>

namespace kiln {
namespace {

/// Past this many states the cache starts afresh, which bounds its memory at some 40 MB.
constexpr std::size_t kMaxCachedStates = 20'000;

void sortUnique(std::vector<std::uint32_t>& ids) {
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

}  // namespace

void Dfa::match(std::string_view text, std::size_t begin, std::vector<Match>& matches) {
  matches.clear();
  std::uint32_t current = start(begin == 0 ? kEdgeOfText : text[begin - 1] & 0xFF);
  for (std::size_t at = begin; current != kDead; ++at) {
    const unsigned byte = at < text.size() ? text[at] & 0xFF : kEdgeOfText;
    Step step = steps_[current - kFirstState][byte];
    if (step.next == kUnknown) step = computeStep(current, byte);
    if (step.accepted != 0 && at > begin) matches.push_back({at, step.accepted});
    current = step.next;
  }
}

std::uint32_t Dfa::start(unsigned previous) {
  if (nfa_.guardedStarts.empty()) previous = 0;
  if (starts_[previous] == kUnknown) {
    std::vector<std::uint32_t> members = nfa_.starts;
    for (const Nfa::GuardedStart& guarded : nfa_.guardedStarts) {
      if (guarded.after[previous]) members.push_back(guarded.state);
    }
    starts_[previous] = state(std::move(members));
  }
  return starts_[previous];
}

std::uint32_t Dfa::state(std::vector<std::uint32_t> members) {
  if (members.empty()) return kDead;
  sortUnique(members);
  const std::uint32_t index = members_.intern(members);
  if (index == steps_.size()) steps_.emplace_back();
  return index + kFirstState;
}

Dfa::Step Dfa::computeStep(std::uint32_t from, unsigned byte) {
  visitedIn_.resize(nfa_.states.size());
  ++visit_;
  std::vector<std::uint32_t> pending = members_[from - kFirstState];
  std::vector<std::uint32_t> reached;
  std::vector<TokenId> accepted;
  while (!pending.empty()) {
    const std::uint32_t id = pending.back();
    pending.pop_back();
    if (std::exchange(visitedIn_[id], visit_) == visit_) continue;
    const auto [kind, value, next] = nfa_.states[id];
    if (kind == Nfa::Kind::Accept) {
      accepted.push_back(value);
    } else if (kind == Nfa::Kind::Fork) {
      pending.insert(pending.end(), {value, next});
    } else if (kind == Nfa::Kind::Byte ? value == byte : nfa_.sets[value][byte]) {
      (kind == Nfa::Kind::Peek ? pending : reached).push_back(next);
    }
  }
  sortUnique(accepted);
  const bool full = steps_.size() >= kMaxCachedStates;
  if (full) {
    members_ = {};
    steps_.clear();
    starts_ = {};
  }
  const Step step = {state(std::move(reached)), tokenSets_.intern(accepted)};
  if (!full) steps_[from - kFirstState][byte] = step;
  return step;
}

}  // namespace kiln
