// What the passes make of a definition. Plain data, linked by index.
#pragma once

#include <string>
#include <vector>

#include "configurations/layout.hpp"
#include "semantics/grammar/ast.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln {

enum class RuleKind : std::uint8_t { Written, Heating, Cooling, Generated };

/// Where a kernel rule came from: `Rule::source` indexes these.
struct RuleInfo {
  std::string label;  ///< May be empty.
  Span span;
  RuleKind kind = RuleKind::Written;
  /// By `VariableId`. Empty for wildcards and for the variables that the passes add.
  std::vector<std::string> variables;
};

/// `$NAME` in the configuration.
struct ConfigurationVariable {
  std::string name;  ///< Without the `$`.
  SortId sort = sorts::kK;
  Span span;
};

struct Macro {
  Ast left;
  Ast right;
  bool recursive = false;
  bool alias = false;
};

/// What a freezer stands for, so that it can be shown as `HOLE + 2`.
struct Freezer {
  ProductionId production = kNoProduction;
  Ast term;
  std::vector<std::string> variables;  ///< In the order of the freezer's arguments.
};

/// The function that applies the `anywhere` rules of an `assoc` or `comm` constructor.
struct Normalizer {
  SymbolId constructor = symbols::kAbsent;
  SymbolId function = symbols::kAbsent;
  bool associative = false;
};

/// All that a definition keeps beside its `System`.
struct DefinitionTables {
  Sources sources;
  /// With the productions that the passes add, such as freezers, in a module that none imports.
  Syntax syntax;
  std::vector<Diagnostic> warnings;
  CellLayout layout;
  std::vector<SymbolId> symbolOfProduction;
  /// `kNoProduction` for built-in symbols, tokens, names, cells and the compiler's own helpers.
  std::vector<ProductionId> productionOfSymbol;
  /// The declaration of each cell of the layout, without the cells within it.
  std::vector<Ast> cellDeclarations;
  std::vector<RuleInfo> rules;
  std::vector<Macro> macros;
  std::vector<Freezer> freezers;
  std::vector<Normalizer> normalizers;
  std::vector<ConfigurationVariable> variables;
  /// A query with a result for each slot. Its variables start with `variables`, in their order.
  Rule initialSlots;
};

struct CompiledDefinition {
  DefinitionTables tables;
  System system;
};

}  // namespace kiln
