// Rules that reach outside the configuration, where a search cannot follow.
#pragma once

#include <string>

#include "semantics/definition.hpp"

namespace kiln::cli {

bool mayReadInput(const Definition& definition);

/// A rendered warning if a rule uses files, commands, time or chance; or nothing.
std::string warnOfOutsideEffects(const Definition& definition,
                                 std::string_view consequence = "a search may miss outcomes");

}  // namespace kiln::cli
