// Says why a program did not finish, with its source line where the term has one.
#pragma once

#include <string>

#include "configurations/outcome.hpp"
#include "rewriter/term/errors.hpp"
#include "semantics/definition.hpp"

namespace kiln::cli {

/// The place in the program that a computation is at; in no file if that is not known.
Span placeOf(const Definition& definition, Term items);

/// Rendered diagnostics for a stuck or deadlocked outcome, and nothing for the others.
std::string explainOutcome(const Definition& definition, const Outcome& outcome);
/// The same for a function that has no value. The definition is null until one has been loaded.
std::string explainFailedCall(const Definition* definition, const EvaluationError& error);

int exitStatusOf(const Outcome& outcome);

}  // namespace kiln::cli
