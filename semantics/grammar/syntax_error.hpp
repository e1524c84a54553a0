#pragma once

#include "semantics/grammar/chart.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln {

/// Says what a stuck parser found, what it expected in the user's own notation, and the likely
/// repair. `text` is all that it was given.
Diagnostic explainSyntaxError(Chart& chart, Dialect& dialect, const Sources& sources, Span text);

/// A likely reason why a rule does not parse: it has a word of K's logic, or a terminal of a module
/// that it does not import.
std::optional<Diagnostic> findUnavailableWord(const Dialect& dialect, const Sources& sources,
                                              Span text);

}  // namespace kiln
