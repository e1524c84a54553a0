// From the readings of a text to its one tree. As in K, variables take the greatest sorts that any
// reading allows; among the readings left, overloads merge and `prefer` and `avoid` decide.
#pragma once

#include "semantics/grammar/parsers.hpp"
#include "semantics/grammar/readings.hpp"

namespace kiln {

/// Both throw `SourceError` if no reading has consistent sorts, and `AmbiguityError` if several do.
Ast resolveTerm(const Readings& readings, const Dialect& dialect, const Sources& sources);
/// Fills in the body and the conditions.
void resolveSentence(Readings readings, const Dialect& dialect, const Sources& sources,
                     Sentence& sentence);

}  // namespace kiln
