// The results of a search or a pattern, as the formulas that K's `krun` prints.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "semantics/definition.hpp"

namespace kiln {

/// `{ left #Equals right }`, on five lines or more.
std::string printEquation(std::string_view left, std::string_view right);

/// `{ X:Sort #Equals value }` for each variable, under `#And`; `#Top` with no variable.
std::string printSolution(const Definition& definition, std::span<const PatternVariable> variables,
                          std::span<const Term> values);

/// The distinct formulas in order, under `#Or`; `#Bottom` with none. No newline ends it.
std::string printDisjunction(std::vector<std::string> formulas);

}  // namespace kiln
