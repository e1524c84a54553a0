#include "explorer/search/state_graph.hpp"

namespace kiln::explorer {

void StateGraph::Fragment::add(StateId state, Valuation valuation,
                               std::span<const Transition> outgoing) {
  transitions.insert(transitions.end(), outgoing.begin(), outgoing.end());
  sources.push_back({state, valuation, outgoing.size()});
}

void StateGraph::merge(Fragment& fragment) {
  std::size_t first = transitions_.size();
  transitions_.insert(transitions_.end(), fragment.transitions.begin(), fragment.transitions.end());
  for (const auto& [state, valuation, count] : fragment.sources) {
    if (state >= nodes_.size()) nodes_.resize(std::size_t{state} + 1);
    nodes_[state] = {valuation, first, static_cast<std::uint32_t>(count), true};
    first += count;
  }
  fragment.sources.clear();
  fragment.transitions.clear();
}

}  // namespace kiln::explorer
