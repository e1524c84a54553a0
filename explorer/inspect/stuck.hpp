#pragma once

#include "semantics/definition.hpp"

namespace kiln::explorer {

/// Adds to a diagnostic the rules that came nearest to the front of the machine's <k>, as it is
/// focused, with why each fails, and the likely repair.
void explainStuck(const Definition& definition, Machine& machine, Diagnostic& diagnostic);

}  // namespace kiln::explorer
