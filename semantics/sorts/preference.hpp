// Which of several well-sorted readings of one piece of text is meant.
#pragma once

#include "semantics/sorts/inference.hpp"

namespace kiln {

/// Drops those that an overload, `prefer` or `avoid` rules out, and those that only repeat another.
void dropUnpreferred(Options& options, const Readings& readings, const Dialect& dialect);

/// Shows the text bracketed each way, with the productions that read it so.
Diagnostic explainAmbiguity(const Options& options, const Readings& readings,
                            const Dialect& dialect, const Sources& sources);

}  // namespace kiln
