#pragma once

#include <span>
#include <string>

namespace kiln::proptests {

/// The text of a random formula over these atoms.
std::string randomFormula(std::span<const std::string> atoms, unsigned depth, bool withNext);

}  // namespace kiln::proptests
