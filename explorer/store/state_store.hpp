// The visited set: exact, shared by all workers, and compressed after Laarman, van de Pol and
// Weber, "Parallel Recursive State Compression for Free". A row of values is cut into a few parts,
// and each is folded into a binary tree of interned pairs. States have most subtrees in common, so
// a new one costs its root and a few pairs.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "configurations/canonical.hpp"
#include "explorer/store/state_id.hpp"
#include "explorer/store/term_table.hpp"

namespace kiln::explorer {

LimitError tooManyStates(std::uint64_t limit);

class StateStore {
 public:
  /// States differ from `base` only in the slots named. Adding more than `capacity` of them throws
  /// `LimitError`. Parents may be on other ranks only if it is `oneOfMany`.
  StateStore(const NameTable& names, std::span<const Term> base, std::vector<SlotId> varying,
             std::uint64_t capacity = kNoState, bool oneOfMany = false);

  std::size_t size() const { return states_.size(); }
  /// The state from which this one was first reached.
  StateRef parentOf(StateId state) const {
    return {states_[state].parent, parentRanks_ ? (*parentRanks_)[state] : Rank{0}};
  }
  std::span<const SlotId> varying() const { return varying_; }

  // These two are for a time when no other thread uses the store.
  std::size_t bytes() const;
  void reclaim();

 private:
  friend class StateCodec;

  /// A term or a subtree in 32 bits.
  using Code = std::uint32_t;
  /// The top of a tree is seldom shared, and each level costs a lookup, so the root is wide. It
  /// fills half a cache line.
  using Root = std::array<Code, 7>;
  struct State {
    Root root;
    StateId parent;
  };

  std::uint32_t addWord(std::uint64_t value);
  StateId addState(const Root& root, StateRef parent);

  std::vector<Term> base_;
  std::vector<SlotId> varying_;
  std::uint64_t capacity_;
  TermTable terms_;
  Pool<std::uint64_t> words_;  ///< Pairs, and the terms that are neither nodes nor short integers.
  HashIndex wordIndex_;
  Pool<State> states_;
  HashIndex stateIndex_;
  std::optional<Pool<std::uint16_t>> parentRanks_;
};

/// One thread's way into a `StateStore`.
class StateCodec {
 public:
  explicit StateCodec(StateStore& store);

  /// The number of the state, which is new if no row like it was there.
  StateId insert(const Row& row, StateRef parent);
  /// Its terms live as long as the store.
  void load(StateId state, Row& row);
  /// A row that is right in the slots which do not vary.
  Row blankRow() const { return Row(store_.base_.begin(), store_.base_.end()); }
  Term intern(Term term) { return interner_.intern(term); }

  /// A wide node at the top of a slot is a collection that most steps change a little. Whole copies
  /// would be most of the store, so it keeps only the children, spread into the row.
  static bool spreads(Term top) { return top.arity() >= 4 && top.arity() <= 24; }

 private:
  using Code = StateStore::Code;

  struct RecentWord {
    std::uint64_t value = 0;
    std::uint32_t id = 0;
  };

  void encodeSlot(Term term);
  Code encode(Term term);
  Owned decodeSlot(const Code*& next) const;
  Term decode(Code code) const;
  std::uint32_t addWord(std::uint64_t value);
  Code fold(std::span<const Code> codes);
  void unfold(Code tree);

  StateStore& store_;
  TermInterner interner_;
  std::vector<RecentWord> recentWords_;
  std::vector<Code> codes_;
};

}  // namespace kiln::explorer
