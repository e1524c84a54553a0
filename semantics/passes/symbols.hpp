#pragma once

#include "semantics/passes/source_rule.hpp"

namespace kiln {

/// The signature of the syntax: its sorts under the same numbers, and a symbol for each production
/// that makes a node and for each sort of tokens or names. Fills the tables that link the two.
/// `sentences` are searched for tokens of sorts that declare none.
Signature declareSymbols(DefinitionTables& tables, const std::vector<const Sentence*>& sentences);

/// The head of the literals or the tokens of a sort, if it has any.
std::optional<SymbolId> literalSymbol(const Signature& signature, SortId sort);
/// The pattern of a Token.
Pattern literalOf(const Sources& sources, const Signature& signature, const Ast& token);

}  // namespace kiln
