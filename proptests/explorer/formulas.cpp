#include "proptests/explorer/formulas.hpp"

#include <array>

#include "proptests/rewriter/choices.hpp"

namespace kiln::proptests {

std::string randomFormula(std::span<const std::string> atoms, unsigned depth, bool withNext) {
  if (depth == 0 || below(6) == 0) return pick(atoms);
  const auto operand = [&] { return "(" + randomFormula(atoms, depth - 1, withNext) + ")"; };
  const std::string first = operand();
  if (withNext && oneIn(6)) return "X " + first;
  if (oneIn(2)) return pick(std::array{"! ", "[] ", "<> ", "[] <> ", "<> [] "}) + first;
  const std::string sign = pick(std::array{" && ", " || ", " U ", " V ", " W ", " -> ", " <-> "});
  return first + sign + operand();
}

}  // namespace kiln::proptests
