// What an exploration looked like, for `--stats` and `--dot`.
#pragma once

#include <string>
#include <vector>

#include "configurations/outcome.hpp"

namespace kiln::explorer {

class Exploration;

/// Lines that say what each reduction did, and which rules compete and why.
std::string explainReductions(const Exploration& exploration);

struct GraphNode {
  /// These two are in brief, and the output is in quotes unless there is none.
  std::string configuration;
  std::string output;
  bool expanded = false;
  std::optional<OutcomeKind> outcome;
  std::vector<std::uint64_t> successors;
};

/// The states, by number. The exploration must have kept its graph.
std::vector<GraphNode> describeGraph(Exploration& exploration);
/// The same in Graphviz's language.
std::string drawGraph(Exploration& exploration);

}  // namespace kiln::explorer
