#pragma once

#include <set>

#include "rewriter/system/pattern.hpp"

namespace kiln {

using VariableSet = std::set<VariableId>;

/// Calls `visit` on the pattern and on all the patterns within it.
template <typename Visit>
void forEachSubpattern(const Pattern& pattern, Visit&& visit) {
  std::vector<const Pattern*> pending = {&pattern};
  while (!pending.empty()) {
    const Pattern& next = *pending.back();
    pending.pop_back();
    visit(next);
    for (const Pattern& child : next.children) pending.push_back(&child);
  }
}

inline void addVariables(const Pattern& pattern, VariableSet& variables) {
  forEachSubpattern(pattern, [&](const Pattern& part) {
    if (part.kind == Pattern::Kind::Variable) variables.insert(part.variable);
  });
}

inline bool usesOnly(const Pattern& pattern, const VariableSet& variables) {
  bool only = true;
  forEachSubpattern(pattern, [&](const Pattern& part) {
    only = only && (part.kind != Pattern::Kind::Variable || variables.contains(part.variable));
  });
  return only;
}

}  // namespace kiln
