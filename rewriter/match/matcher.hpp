// Emits the code that finds matches: the decision graph, and each clause's goals.
#pragma once

#include "rewriter/match/evaluator.hpp"
#include "rewriter/match/graph.hpp"

namespace kiln {

/// The point at which a clause has matched.
struct Matched {
  const Clause& clause;
  Evaluator& evaluator;
  /// The locals that its goals computed, which it owns.
  std::vector<OccurrenceId> owned;
  /// Gives up this match and looks for the next.
  Label retry;
};

struct MatchHandlers {
  /// Emits what comes before the clause's goals. May be empty.
  std::function<void(const Clause&)> onTry;
  /// These two must not fall through.
  std::function<void(Matched&)> onMatch;
  std::function<void()> onFailure;
};

void emitMatcher(Unit& unit, Assembler& out, const Graph& graph, const MatchHandlers& handlers);

}  // namespace kiln
