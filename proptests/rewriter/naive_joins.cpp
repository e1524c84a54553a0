#include "proptests/rewriter/naive_joins.hpp"

#include "rewriter/system/build.hpp"

namespace kiln::proptests {
namespace {

constexpr std::size_t kUnbounded = 1 << 20;

/// The most elements of a term of this sort that the pattern could match.
std::size_t capacity(const Signature& signature, const Pattern& pattern, SortId sort) {
  if (pattern.kind == Pattern::Kind::Variable) {
    return signature.isSubsort(sort, pattern.sort) ? kUnbounded : 1;
  }
  if (pattern.kind == Pattern::Kind::Both) return capacity(signature, pattern.children[0], sort);
  const Symbol& symbol = signature[pattern.symbol];
  if (symbol.sort != sort || symbol.hook.ends_with(".element")) return 1;
  if (!isJoin(signature, pattern)) return kUnbounded;
  std::size_t total = 0;
  for (const Pattern& child : pattern.children) total += capacity(signature, child, sort);
  return total;
}

/// Deals the elements out to the children, one at a time.
class Cutter {
 public:
  Cutter(const Signature& signature, const Pattern& pattern, Term term)
      : signature_(signature),
        join_(pattern.symbol),
        symbol_(signature[join_]),
        term_(term),
        width_(symbol_.sort == sorts::kMap ? 2 : 1),
        hands_(pattern.children.size()) {
    const bool isUnit = term.is(join_ == symbols::kSequence ? kEmptyK : Term::atom(symbol_.unit));
    if (!symbol_.hook.empty() || term.isNodeOf(join_)) {
      parts_ = partsOf(signature, term);
    } else if (!isUnit) {
      parts_ = {term};
    }
    for (const Pattern& child : pattern.children) {
      room_.push_back(capacity(signature, child, symbol_.sort) * width_);
    }
  }

  void deal(std::size_t next, std::size_t firstHand,
            const std::function<void(std::span<const Term>)>& visit) {
    if (next == parts_.size()) return show(visit);
    const bool commutes =
        symbol_.theory == Theory::AC || symbol_.sort == sorts::kMap || symbol_.sort == sorts::kSet;
    for (std::size_t hand = commutes ? 0 : firstHand; hand < hands_.size(); ++hand) {
      std::vector<Term>& held = hands_[hand];
      if (held.size() == room_[hand]) continue;
      for (std::size_t part = 0; part < width_; ++part) held.push_back(parts_[next + part]);
      deal(next + width_, hand, visit);
      held.resize(held.size() - width_);
    }
  }

 private:
  void show(const std::function<void(std::span<const Term>)>& visit) const {
    const bool mayBeEmpty = symbol_.theory == Theory::Free || symbol_.unit != symbols::kAbsent;
    std::vector<Owned> pieces;
    for (const std::vector<Term>& held : hands_) {
      if (held.empty() && !mayBeEmpty) return;
      pieces.push_back(symbol_.hook.empty() ? construct(signature_, join_, held)
                                            : withParts(signature_, term_, held));
    }
    visit(std::vector<Term>(pieces.begin(), pieces.end()));
  }

  const Signature& signature_;
  SymbolId join_;
  const Symbol& symbol_;
  Term term_;
  std::size_t width_;  ///< Parts to an element.
  std::vector<Term> parts_;
  std::vector<std::vector<Term>> hands_;
  std::vector<std::size_t> room_;
};

}  // namespace

bool isJoin(const Signature& signature, const Pattern& pattern) {
  const Symbol& symbol = signature[pattern.symbol];
  return pattern.symbol == symbols::kSequence || symbol.hook.ends_with(".concat") ||
         symbol.theory == Theory::A || symbol.theory == Theory::AC;
}

void forEachCut(const Signature& signature, const Pattern& pattern, Term term,
                const std::function<void(std::span<const Term>)>& visit) {
  if (!signature.hasSort(term, signature[pattern.symbol].sort)) return;
  Cutter(signature, pattern, term).deal(0, 0, visit);
}

}  // namespace kiln::proptests
