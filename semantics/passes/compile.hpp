#pragma once

#include "semantics/outer/load.hpp"
#include "semantics/passes/compiled.hpp"

namespace kiln {

/// Runs the passes. Throws `SourceError`, and wants `onLargeStack`.
CompiledDefinition compileDefinition(ParsedDefinition parsed);

/// The fault in a kernel rule, at the place of the sentence that it came from.
[[noreturn]] void failAtRule(const DefinitionTables& tables, const RuleError& error);

}  // namespace kiln
