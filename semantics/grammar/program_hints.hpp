// Why a program does not parse, where the fault is likelier in the definition than in the program.
#pragma once

#include "semantics/grammar/chart.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln {

/// `forest` is the program as the main module reads it. Names the production that the syntax
/// module, whose dialect refused the program, lacks.
void blameSyntaxModule(const Forest& forest, const Dialect& refusing, const Sources& sources,
                       Diagnostic& fault);

/// `forest` is the program as a term of any sort.
void blameProgramSort(const Forest& forest, const Dialect& dialect, SortId wanted,
                      Diagnostic& fault);

}  // namespace kiln
