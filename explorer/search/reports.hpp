// What an exploration looked like, for `--stats` and `--dot`.
#pragma once

#include <string>

namespace kiln::explorer {

class Exploration;

/// Lines that say what each reduction did, and which rules compete and why.
std::string explainReductions(const Exploration& exploration);

/// The state graph in Graphviz's language. The exploration must have kept its graph.
std::string drawGraph(Exploration& exploration);

}  // namespace kiln::explorer
