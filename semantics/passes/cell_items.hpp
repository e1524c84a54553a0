// What the things that stand side by side within a parent cell are.
#pragma once

#include <optional>

#include "semantics/passes/compiled.hpp"
#include "semantics/passes/trees.hpp"

namespace kiln {

struct CellItem {
  enum class Role : std::uint8_t {
    Instance,    ///< One `cell`.
    Collection,  ///< Any number of a repeated `cell`.
    Fragment,  ///< The children of `cell` that are not named; with no `cell`, of the one around it.
  };

  const Ast* tree = nullptr;
  Role role = Role::Fragment;
  std::optional<CellId> cell;
};

/// Throws `SourceError` if the configuration has no such cell.
CellId cellNamed(const DefinitionTables& tables, const Ast& cell);

/// By the name of a cell, or by the sort of a variable or a call.
CellItem classifyItem(const DefinitionTables& tables, const Ast& tree);

/// The items on one side of cells that may hold rewrites.
std::vector<CellItem> cellItems(const DefinitionTables& tables, const Ast& cells, Side side);

}  // namespace kiln
