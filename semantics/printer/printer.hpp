// Terms as text, in the syntax of their definition. Nothing here recurses on a term's depth, and
// any number of threads may print at once.
#pragma once

#include <string>

#include "rewriter/term/term.hpp"

namespace kiln {

class Definition;

enum class PrintStyle : std::uint8_t {
  /// As K's `krun` prints: by `format`, with a cell's content on lines of its own and aliases
  /// folded. For a whole configuration, pass `configurationTerm` (configurations/cell_terms.hpp).
  Pretty,
  /// On one line, spaced as people write: `f(x, 1) ~> HOLE + 2`.
  Line,
  /// Text that `Definition::parseProgram` reads back as the same term, if a program can hold it.
  Program,
  /// A line a node, each child indented below its parent's label.
  Tree,
};

/// With no newline at its end. Collections come in the order of their elements' text.
std::string printTerm(const Definition& definition, Term term,
                      PrintStyle style = PrintStyle::Pretty);

/// For messages: in the style `Line`, cut to about `limit` bytes with `...` at its end.
std::string printBrief(const Definition& definition, Term term, std::size_t limit = 200);

}  // namespace kiln
