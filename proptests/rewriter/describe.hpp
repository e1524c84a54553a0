// Shows the parts of a failing case, over `vocabulary()`.
#pragma once

#include <span>
#include <string>

#include "proptests/rewriter/naive.hpp"

namespace kiln::proptests {

std::string describe(Term term);
std::string describe(std::span<const Owned> terms);
std::string describe(const Pattern& pattern);
/// A line a rule.
std::string describe(const std::vector<Rule>& rules);
std::string describe(const Firings& firings);

}  // namespace kiln::proptests
