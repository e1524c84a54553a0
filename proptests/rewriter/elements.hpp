// Elements for the properties of collections. A standard container holds their numbers.
#pragma once

#include <utility>
#include <vector>

#include "proptests/rewriter/choices.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln::proptests {

/// Numbers distinct terms, in one of the ways that stress a trie.
class Elements {
 public:
  static constexpr SymbolId kFirstUnusedSymbol = 100;

  std::int64_t draw() const { return between(0, count_ - 1); }
  std::int64_t count() const { return count_; }

  /// A new copy at each call, so that no comparison succeeds by address.
  Owned operator[](std::int64_t number) const {
    const auto head = static_cast<SymbolId>(symbols::kFirstFree + number % 23);
    switch (style_ == kMixed ? number % kMixed : style_) {
      case 0:
        return Owned(Term::small(number));
      case 1:  // These agree in every digit but the last few.
        return Owned(Term::small(-((number + 1) << 52)));
      case 2:
        return Owned(Term::atom(head, number));
      case 3:
        return makeString(std::to_string(number));
      default:
        return makeNode(head, {makeNode(head, {Term::small(number)}), kTrue});
    }
  }

 private:
  static constexpr std::int64_t kMixed = 5;

  std::int64_t style_ = between(0, kMixed);
  std::int64_t count_ = pick(std::initializer_list<std::int64_t>{3, 12, 40, 400});
};

inline void requireSameTerm(Term left, Term right,
                            std::source_location place = std::source_location::current()) {
  require(equal(left, right), "equal contents give equal terms", place);
  require(hashOf(left) == hashOf(right), "equal terms have equal hashes", place);
  require(compare(left, right) == 0, "equal terms compare as equal", place);
}

/// Changes a term and its model at random, and checks that they agree: as they go, at the end, and
/// in copies that were kept on the way, which no later change may reach.
template <typename Model, typename Change, typename Check>
void compareHistories(Term empty, Change change, Check check) {
  Owned term(empty);
  Model model;
  std::vector<std::pair<Owned, Model>> kept;
  const std::int64_t changes = between(0, 300);
  const std::int64_t period = between(1, 60);
  for (std::int64_t turn = 0; turn < changes; ++turn) {
    const bool growing = turn < changes * 2 / 3;
    term = change(std::move(term), model, growing != oneIn(5));
    if (turn % period == 0) check(term.get(), model);
    if (turn % (3 * period) == 1) kept.emplace_back(term, model);
  }
  check(term.get(), model);
  for (const auto& [copy, itsModel] : kept) check(copy.get(), itsModel);
}

}  // namespace kiln::proptests
