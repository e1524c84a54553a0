#pragma once

#include "semantics/definition.hpp"

namespace kiln::printing {

constexpr Term kHole = Term::atom(symbols::kAbsent, 1);

/// If a term of this production is a freezer: the term that it stands for, with `kHole` in it.
/// That term is not well sorted, and is only to be printed.
std::optional<Owned> thaw(const Definition& definition, ProductionId production, Term term);

}  // namespace kiln::printing
