// `anywhere` rules for `assoc` and `comm` constructors. The kernel builds such terms without trying
// equations, so the rules become those of a function, which is called on every new term.
#pragma once

#include "semantics/passes/draft.hpp"
#include "semantics/passes/source_rule.hpp"

namespace kiln {

class Emitter;

/// Fills `DefinitionTables::normalizers`.
void declareNormalizers(DefinitionTables& tables, Signature& signature,
                        const std::vector<SourceRule>& rules);
/// Makes each normalizer the identity where none of its rules applies.
void completeNormalizers(const DefinitionTables& tables, const Signature& signature,
                         Emitter& emitter);

std::optional<SymbolId> normalizerOf(const DefinitionTables& tables, SymbolId constructor);

/// An equation of such a constructor as equations of its normalizer, which apply to any part of a
/// longer chain. Any other equation stays as it is.
std::vector<Draft> extendEquation(const DefinitionTables& tables, const Signature& signature,
                                  Draft equation);

/// Puts a call of its normalizer around each chain that the rule builds.
void callNormalizers(const DefinitionTables& tables, Rule& rule);

}  // namespace kiln
