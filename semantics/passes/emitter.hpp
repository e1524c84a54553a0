#pragma once

#include <map>

#include "semantics/passes/draft.hpp"
#include "semantics/passes/source_rule.hpp"

namespace kiln {

/// Adds finished rules, and the functions that the passes invent, to a definition.
class Emitter {
 public:
  explicit Emitter(CompiledDefinition& definition) : definition_(definition) {}

  /// An equation if it has a function, and otherwise a step.
  void emit(Draft draft, RuleInfo info);
  SymbolId addFunction(std::string name, std::vector<SortId> arguments, SortId sort);

  /// The function, made on first use, whose one equation is `name(pattern) => result`. The
  /// patterns' variables are numbered below `variables`.
  SymbolId selector(const std::string& name, Pattern pattern, Pattern result, std::size_t variables,
                    Span span);

 private:
  CompiledDefinition& definition_;
  std::map<std::pair<std::string, SymbolId>, SymbolId> selectors_;
};

}  // namespace kiln
