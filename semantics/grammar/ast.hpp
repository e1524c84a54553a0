// A parsed rule or program: unambiguous, sorted, without brackets, with its user lists completed
// and its record patterns expanded.
#pragma once

#include <string>
#include <vector>

#include "semantics/grammar/syntax.hpp"

namespace kiln {

enum class AstKind : std::uint8_t {
  /// `production` over its arguments. Of overloads, the most general that fits the place.
  Apply,
  /// `text` as written (a string keeps its quotes), of `sort`.
  Token,
  /// `text` as written: `X`, `_X`, `_` (each a variable of its own), `!X`, `?X` or `$PGM`. `sort`
  /// is the declared or inferred sort; among cells it is Bag unless something narrows it.
  Variable,
  Rewrite,   ///< left `=>` right
  Sequence,  ///< Any number of children, none of them a Sequence: `~>`, and `.K` with none.
  /// `<text> child </text>`. The one child of a cell that holds cells is always a Cells. In a
  /// configuration it has `attributes`, and `<text/>`, a cell declared elsewhere, has no child.
  Cell,
  /// Cells side by side: Cell, Variable, Rewrite, or a call; none is a Cells. `.Bag`, `.XCellMap`
  /// and the like have no children. A lone cell outside a parent cell is not wrapped.
  Cells,
  Cast,             ///< `child:Sort` on other than a variable. `::Sort` leaves no node.
  Projection,       ///< `{child}:>Sort`, `project:Sort(child)`
  SortTest,         ///< `isSort(child)`, where the sort is `tested`.
  Field,            ///< `text(child)`: the argument called `text` of a term of `production`.
  CellInitializer,  ///< `initXCell`, with the cell's name in `text`; it may have a Map child.
  As,               ///< pattern `#as` variable
  Or,               ///< left `#Or` right
  /// pattern, value, body: both `#let P = V #in B` and `#fun(P => B)(V)`. For a `#fun` whose
  /// rewrites are local, two children: the term with the rewrites, and the value.
  Let,
  Matches,      ///< pattern `:=K` term
  NotMatches,   ///< pattern `:/=K` term
  WithContext,  ///< `[[` rewrite `]]` cells
};

struct Ast {
  AstKind kind = AstKind::Apply;
  bool dotsBefore = false;  ///< Of a Cell.
  bool dotsAfter = false;
  SortId sort = sorts::kK;
  SortId tested = kNoSort;
  ProductionId production = kNoProduction;
  Span span;
  std::string text;
  std::vector<Ast> children;
  Attributes attributes;
};

/// The tree in prefix form, such as `_+_(X:Int, 1)`, for tests and messages.
std::string showAst(const Syntax& syntax, const Ast& ast);

}  // namespace kiln
