// Why a function has no value: its nearest equations, and the calls that led to it.
#pragma once

#include "explorer/inspect/snapshot.hpp"
#include "rewriter/term/errors.hpp"
#include "semantics/definition.hpp"

namespace kiln::explorer {

/// The last note of `explainCall`, where it knows the step.
constexpr const char* kCallingRule = "called from this rule";

/// Notes for the error. Given the state before the step that failed, they have the chain of calls,
/// for which that step is tried again. The host must not be live.
std::vector<Note> explainCall(const Definition& definition, Host& host,
                              const EvaluationError& error, const std::optional<Snapshot>& before);

/// Runs a failed run again, to the state before its failing step, which came within a turn after
/// `steps`. Nothing if that would repeat input and output on files, or take long.
std::optional<Snapshot> stateBeforeFailure(const Definition& definition, Host& host,
                                           const Snapshot& start, std::optional<std::uint64_t> seed,
                                           std::uint64_t steps);

}  // namespace kiln::explorer
