// Picks one reading of each argument, and makes the tree that the passes take.
#pragma once

#include "semantics/grammar/ast.hpp"
#include "semantics/sorts/inference.hpp"

namespace kiln {

class TreeBuilder {
 public:
  TreeBuilder(const Readings& readings, const Dialect& dialect, const Sources& sources)
      : readings_(readings),
        dialect_(dialect),
        syntax_(dialect.syntax()),
        sources_(sources),
        inference_(readings, dialect, sources) {}

  /// For a sentence, a node whose children are its parts.
  Ast build();
  /// The reading that `build` took for the whole text.
  const Reading& top() const { return readings_[top_]; }
  /// Whether a cast gives the variable its sort.
  bool isDeclared(const Ast& variable) const;

 private:
  Ast build(const Argument& argument, SortId expected);
  Ast build(const Reading& reading, SortId expected);
  Ast buildNotation(const Reading& reading, SortId expected, Ast tree);
  ReadingId choose(const Argument& argument, SortId expected);
  void requireOneTree(const Options& options, SortId expected);
  void requireOneAssignment() const;
  Ast emptyOf(SortId sort, Span span) const;
  Ast terminator(ProductionId cons, Span after) const;
  Ast asList(Ast element, SortId expected) const;
  SortId sortOf(std::uint32_t variable) const;

  const Readings& readings_;
  const Dialect& dialect_;
  const Syntax& syntax_;
  const Sources& sources_;
  Inference inference_;
  AssignmentSet alive_ = 0;  ///< The assignments that suit the readings picked so far.
  std::vector<const Reading*> variables_;
  std::size_t comparisons_ = 0;
  ReadingId top_ = 0;
};

}  // namespace kiln
