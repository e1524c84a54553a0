#pragma once

#include "semantics/passes/emitter.hpp"
#include "semantics/passes/vocabulary.hpp"

namespace kiln {

/// Emits the equations or the steps of one rule.
void lowerRule(const Vocabulary& words, Emitter& emitter, SourceRule rule);

/// See `DefinitionTables::initialSlots`.
Rule lowerInitialSlots(const Vocabulary& words, Emitter& emitter);

struct LoweredQuery {
  std::vector<Rule> rules;     ///< Each has a result for each variable.
  std::vector<Ast> variables;  ///< The named ones, sorted by name.
};

/// A pattern, to be matched with no focus.
LoweredQuery lowerQuery(const Vocabulary& words, Sentence pattern);

}  // namespace kiln
