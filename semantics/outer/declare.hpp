// From `syntax` and `configuration` sentences to a `Syntax`.
#pragma once

#include "semantics/outer/tree.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln::outer {

/// Fills in the sorts, subsorts and productions. `modules` is parallel to `Syntax::modules`.
/// Returns the uses of undeclared sorts that a configuration may yet declare, such as `EnvCell`.
std::vector<Name> declareSyntax(const std::vector<Module>& modules, Syntax& syntax,
                                Diagnostics& diagnostics);

/// Reports cyclic subsorts, and malformed brackets, layout, lists and symbols.
void validateSyntax(const Syntax& syntax, Diagnostics& diagnostics);

/// Productions of one `syntax` sentence that are equally tight.
struct PriorityLevel {
  Associativity associativity = Associativity::None;
  std::vector<ProductionId> productions;
};

/// Levels, from the tightest to the loosest.
using PriorityChain = std::vector<PriorityLevel>;

/// Fills in `notOnLeft` and `notOnRight`, from these chains and the modules' priority sentences.
void applyPriorities(std::vector<PriorityChain> chains, const std::vector<Module>& modules,
                     Syntax& syntax, Diagnostics& diagnostics);

/// Adds the cells of a parsed configuration with their sorts, and sets the sorts in its tree.
void declareCells(Sentence& configuration, Syntax& syntax, Diagnostics& diagnostics);

}  // namespace kiln::outer
