// The subset construction, done only for the states and bytes that the text reaches.
#pragma once

#include <array>
#include <deque>

#include "semantics/grammar/interner.hpp"
#include "semantics/grammar/regex.hpp"

namespace kiln {

class Dfa {
 public:
  struct Match {
    std::size_t end = 0;
    std::uint32_t tokens = 0;  ///< Numbers a set of tokens: see `tokens`.
  };

  /// The automaton must outlive this, and be complete before the first match.
  explicit Dfa(const Nfa& nfa) : nfa_(nfa) { tokenSets_.intern({}); }

  /// Every way in which a token starts at `begin`, from the shortest to the longest.
  void match(std::string_view text, std::size_t begin, std::vector<Match>& matches);
  const std::vector<TokenId>& tokens(std::uint32_t set) const { return tokenSets_[set]; }

 private:
  static constexpr std::uint32_t kUnknown = 0;
  static constexpr std::uint32_t kDead = 1;
  static constexpr std::uint32_t kFirstState = 2;

  /// Since a token may look ahead, what is accepted before a byte belongs to that byte's step.
  struct Step {
    std::uint32_t next = kUnknown;
    std::uint32_t accepted = 0;
  };

  std::uint32_t start(unsigned previous);
  std::uint32_t state(std::vector<std::uint32_t> members);
  Step computeStep(std::uint32_t from, unsigned byte);

  const Nfa& nfa_;
  Interner<std::vector<std::uint32_t>> members_;
  Interner<std::vector<TokenId>> tokenSets_;
  std::deque<std::array<Step, 257>> steps_;
  std::array<std::uint32_t, 257> starts_{};
  std::vector<std::uint32_t> visitedIn_;
  std::uint32_t visit_ = 0;
};

}  // namespace kiln
