#pragma once

#include <vector>

#include "explorer/ltl/emptiness.hpp"

namespace kiln::explorer {

/// The transitions of the states that have been expanded.
class StateGraph : public KripkeStructure {
 public:
  /// What one worker has found since the last merge.
  struct Fragment {
    struct Source {
      StateId state;
      Valuation valuation;
      std::size_t transitions;
    };
    std::vector<Source> sources;
    std::vector<Transition> transitions;

    void add(StateId state, Valuation valuation, std::span<const Transition> outgoing);
  };

  /// Empties the fragment.
  void merge(Fragment& fragment);

  bool knows(StateId state) const override { return state < nodes_.size() && nodes_[state].known; }
  Valuation valuation(StateId state) const override { return nodes_[state].valuation; }
  std::span<const Transition> transitions(StateId state) const override {
    return std::span(transitions_).subspan(nodes_[state].first, nodes_[state].count);
  }

 private:
  struct Vertex {
    Valuation valuation = 0;
    std::size_t first = 0;
    std::uint32_t count = 0;
    bool known = false;
  };

  std::vector<Vertex> nodes_;
  std::vector<Transition> transitions_;
};

}  // namespace kiln::explorer
