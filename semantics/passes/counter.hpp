#pragma once

#include "semantics/passes/vocabulary.hpp"

namespace kiln {

/// A function cannot write the slot that counts fresh values, so it draws from a counter in the
/// host. Each step that may call such a function sets that counter first and saves it last.
void lendCounter(const Vocabulary& words, CompiledDefinition& definition);

}  // namespace kiln
