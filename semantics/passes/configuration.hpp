#pragma once

#include <string>
#include <vector>

#include "semantics/passes/source_rule.hpp"

namespace kiln {

/// The name of the cell in which rules without cells apply: the `maincell`, or else `k`.
std::string controlCellName(const std::vector<Sentence>& configurations);

/// Joins the configurations of all modules under one root, and fills the tables' `layout`,
/// `cellDeclarations` and `variables`. With no configuration there is `<k> $PGM:K </k>`.
void declareCells(DefinitionTables& tables, Signature& signature,
                  const std::vector<Sentence>& configurations);

/// The sort that a value of `sort` has when it runs: a `ThreadCellMap` is a Map.
SortId representedSort(const DefinitionTables& tables, const Signature& signature, SortId sort);

}  // namespace kiln
