#pragma once

#include <optional>

#include "proptests/rewriter/vocabulary.hpp"

namespace kiln::proptests {

/// Draws the well-sorted patterns of one rule, over `vocabulary()`: first its left sides, which
/// bring in variables, then the right sides, which use them. With no variables yet, a right side is
/// ground.
class PatternDrawer {
 public:
  explicit PatternDrawer(std::vector<Theme> themes) : themes_(std::move(themes)) {}

  Pattern left(SortId sort, unsigned depth);
  Pattern right(SortId sort, unsigned depth);
  /// A right side that keeps most of a left side, as real rules do.
  Pattern edited(const Pattern& leftSide, SortId sort);
  /// A ground term of a family's sort that is too large to be stored flat.
  Pattern large(const Family& family);

  Pattern newVariable(SortId sort);
  const std::vector<Pattern>& variables() const { return variables_; }

 private:
  Pattern draw(SortId sort, unsigned depth);
  std::optional<Pattern> variable(SortId sort);
  std::optional<Pattern> functionCall(SortId sort, unsigned depth);
  Pattern application(SymbolId symbol, unsigned depth);
  Pattern tree(unsigned depth);
  Pattern integer();
  Pattern test(unsigned depth);
  Pattern element(const Family& family, unsigned depth);
  Pattern collection(const Family& family, std::int64_t items, unsigned depth);
  bool isInPlay(SortId sort) const;

  const Vocabulary& words_ = vocabulary();
  std::vector<Theme> themes_;
  std::vector<Pattern> variables_;
  bool onLeft_ = false;
};

}  // namespace kiln::proptests
