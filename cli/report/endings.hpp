// Says why a program did not finish, with its source line where the term has one.
#pragma once

#include <string>

#include "configurations/outcome.hpp"
#include "explorer/inspect/snapshot.hpp"
#include "rewriter/builtins/host.hpp"
#include "rewriter/term/errors.hpp"
#include "semantics/definition.hpp"

namespace kiln::cli {

/// The place in the program that a computation is at; in no file if that is not known.
Span placeOf(const Definition& definition, Term items);

/// Rendered diagnostics for a stuck or deadlocked outcome, and nothing for the others. Given the
/// final slots and the input, they say why the nearest rules fail, on a host with these options.
std::string explainOutcome(const Definition& definition, const Outcome& outcome,
                           std::span<const Term> slots = {}, std::string_view input = {},
                           HostOptions options = {});
/// The same for a function that has no value. The definition is null until one has been loaded.
/// Given a host that is not live and the state before the step, it shows the chain of calls.
std::string explainFailedCall(const Definition* definition, const EvaluationError& error,
                              Host* host = nullptr,
                              const std::optional<explorer::Snapshot>& before = {});

int exitStatusOf(const Outcome& outcome);

}  // namespace kiln::cli
