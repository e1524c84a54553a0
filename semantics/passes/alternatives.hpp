#pragma once

#include "semantics/passes/source_rule.hpp"

namespace kiln {

/// A tree for each way to choose among the `#Or`s of a pattern. Those within `:=K` and `#let` stay.
std::vector<Ast> splitAlternatives(const Sources& sources, Ast pattern);

}  // namespace kiln
