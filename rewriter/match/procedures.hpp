// The three kinds of procedure: functions, steps and queries.
#pragma once

#include "rewriter/match/unit.hpp"

namespace kiln {

/// Adds a procedure for each symbol with equations, and fills `Code::functions`.
void compileFunctions(Unit& unit);
/// A procedure that evaluates the pattern, whose variables are its parameters.
Procedure compileExpression(Unit& unit, const Pattern& pattern, std::size_t variables);

/// Adds the procedures that take steps in place, and fills `Code::entries`.
void compileSteps(Unit& unit);

/// A procedure that yields every match of the best priority, and changes nothing.
Procedure compileQuery(Unit& unit, const std::vector<Rule>& rules);

/// Makes what the expression builds take the origin of the step.
void markLocated(Expression& items);

/// The clauses, by priority and then in order.
std::vector<const Clause*> inOrderOfTrial(const std::vector<Clause>& clauses);

}  // namespace kiln
