// `isSort` is a test of the sort alone, unless the definition gives it rules: then it is a
// function.
#pragma once

#include "semantics/passes/emitter.hpp"
#include "semantics/passes/vocabulary.hpp"

namespace kiln {

/// Adds a function for each predicate that has a rule and no declaration.
void declarePredicates(Signature& signature, const std::vector<SourceRule>& rules);

/// Makes each of those functions true of its own sort, and false where no rule says otherwise.
void completePredicates(const Vocabulary& words, Emitter& emitter);

}  // namespace kiln
