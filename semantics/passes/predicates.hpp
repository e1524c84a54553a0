// `isSort` is a test of the sort alone, unless the definition gives it rules: then it is a
// function.
#pragma once

#include "semantics/passes/emitter.hpp"
#include "semantics/passes/vocabulary.hpp"

namespace kiln {

/// Adds an empty sort `Foo` for a function with `symbol(isFoo)`, so that `result(Foo)` may name it.
void declarePredicateSorts(Syntax& syntax);

/// Adds a function for each predicate that has a rule and no declaration.
void declarePredicates(Signature& signature, const std::vector<SourceRule>& rules);

/// Makes each of those functions true of its own sort, and false where no rule says otherwise.
void completePredicates(const Vocabulary& words, Emitter& emitter);

}  // namespace kiln
