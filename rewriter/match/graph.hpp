// The decision graph of a set of clauses, after Maranget, "Compiling Pattern Matching to Good
// Decision Trees". No path tests the head of an occurrence twice, and equal subproblems share a
// node. Where that would outgrow its budget, halves of the clauses get graphs of their own, and the
// first falls back on the second.
#pragma once

#include "rewriter/match/unit.hpp"

namespace kiln {

/// The tests of a clause that a graph takes, at most.
constexpr std::size_t kMaxTests = 64;

using DecisionId = std::uint32_t;
constexpr DecisionId kFailure = 0;

struct Decision {
  enum class Kind : std::uint8_t {
    Fail,
    Try,     ///< Pursues the goals of `clause`, then goes on to `otherwise`.
    ByHead,  ///< The edges cover every head that the subject may have.
    ByWord,
  };

  struct Edge {
    SetId heads = SetId::Empty;
    std::uint64_t word = 0;
    DecisionId target = kFailure;
  };

  Kind kind = Kind::Fail;
  const Clause* clause = nullptr;
  OccurrenceId subject = OccurrenceId::None;
  std::vector<Edge> edges;
  DecisionId otherwise = kFailure;
};

struct Graph {
  std::vector<Decision> decisions;
  DecisionId root = kFailure;
};

struct GraphOptions {
  /// Whether clauses after one that matches are still wanted.
  bool everyMatch = false;
  /// An occurrence that is known to have one of `heads`, which no clause tells apart.
  OccurrenceId known = OccurrenceId::None;
  SetId heads = SetId::Empty;
};

/// The clauses are in the order in which they are to be tried.
Graph buildGraph(Unit& unit, std::span<const Clause* const> clauses, GraphOptions options);

}  // namespace kiln
