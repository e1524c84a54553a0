// Warnings about rules. Each check errs towards silence: a definition that is right gets none, or
// can say what it means, as by `_X`.
#pragma once

#include "semantics/grammar/parsers.hpp"
#include "semantics/passes/compiled.hpp"

namespace kiln::lint {

/// A variable that occurs once, and an operator that is rewritten to itself.
void checkSentence(const Syntax& syntax, const Sources& sources, const Sentence& sentence,
                   std::vector<Diagnostic>& warnings);

/// Rules that never apply, as another that goes first matches all that they do.
void checkReachability(const CompiledDefinition& compiled, std::vector<Diagnostic>& warnings);

/// Functions marked `total` that have no rule for some arguments.
void checkTotality(const CompiledDefinition& compiled, std::vector<Diagnostic>& warnings);

/// Strictness that `KResult` or a rule defeats, and `owise` steps among threads.
void checkEvaluationOrder(const CompiledDefinition& compiled, std::vector<Diagnostic>& warnings);

inline Diagnostic warning(Span span, std::string message, std::string help,
                          std::vector<Note> notes = {}) {
  return {span, std::move(message), std::move(help), std::move(notes), Severity::Warning};
}

}  // namespace kiln::lint
