// Warnings: what kiln can read, though it is probably not what was meant, or is out of date.
#pragma once

#include "semantics/outer/tree.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln::outer {

/// Warns where a production uses a sort that none of its module's imports declares.
void checkSortsAreImported(const Syntax& syntax, Diagnostics& diagnostics);

/// Warns of each constructor of a built-in sort, whose operations know only their own values.
void checkBuiltInSortsAreClosed(const Syntax& syntax, Diagnostics& diagnostics);

/// Warns of a production that is one regular expression, but forgets the text that it matches.
void checkPatternsAreTokens(const Syntax& syntax, Diagnostics& diagnostics);

/// Warns of each use of a production marked `deprecated`.
void checkDeprecations(const Sentence& sentence, const Syntax& syntax, Diagnostics& diagnostics);

}  // namespace kiln::outer
