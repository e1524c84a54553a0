// From the engine's findings to the public header's plain data.
#pragma once

#include "api/include/kiln/kiln.hpp"
#include "configurations/outcome.hpp"
#include "rewriter/builtins/host.hpp"
#include "rewriter/term/errors.hpp"
#include "semantics/definition.hpp"

namespace kiln::api {

/// These set the status, the exit code and the explanation.
void noteOutcome(const Definition& definition, const Host& host, const Outcome& outcome,
                 std::span<const Term> slots, Result& result);
void noteFailedCall(const Definition& definition, const Host& host, const EvaluationError& error,
                    Result& result);

Step describeStep(const Definition& definition, RuleId rule, std::optional<ThreadId> thread,
                  Span place);
Bindings describeBindings(const Definition& definition, const PatternQuery& pattern,
                          std::span<const Term> values);

}  // namespace kiln::api
