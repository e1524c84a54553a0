// Warnings: what kiln can read, though it is probably not what was meant, or is out of date.
#pragma once

#include "semantics/outer/tree.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln::outer {

/// Whether K gives this attribute a meaning, or once did.
bool isKnownAttribute(std::string_view key);

/// Warns of each attribute that has no effect, or is a near miss of a known one.
void checkAttributes(const Attributes& attributes, Diagnostics& diagnostics);

/// Warns where a production uses a sort that none of its module's imports declares.
void checkSortsAreImported(const Syntax& syntax, Diagnostics& diagnostics);

/// Warns of each constructor of a built-in sort, whose operations know only their own values.
void checkBuiltInSortsAreClosed(const Syntax& syntax, Diagnostics& diagnostics);

/// Warns of each use of a production marked `deprecated`.
void checkDeprecations(const Sentence& sentence, const Syntax& syntax, Diagnostics& diagnostics);

}  // namespace kiln::outer
