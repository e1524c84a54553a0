// Rules, cells and terms as the inspecting tools name them.
#pragma once

#include <string>

#include "semantics/definition.hpp"

namespace kiln::explorer {

/// In backquotes, on one line, and cut if it is long.
std::string quoted(const Definition& definition, Term term);
/// `lookup (imp.k:34:3)`, `heating (imp.k:9:18)`, or the place alone.
std::string ruleName(const Definition& definition, const RuleInfo& rule);
/// A production with `_` for its arguments, such as `if _ then _`.
std::string formOf(const Definition& definition, SymbolId symbol);
const std::string& sortName(const Definition& definition, SortId sort);

}  // namespace kiln::explorer
