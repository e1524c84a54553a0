// The automata and the emptiness check, against the direct evaluation of formulas on lassos.
#include <gtest/gtest.h>

#include "explorer/search/state_graph.hpp"
#include "proptests/explorer/formulas.hpp"
#include "proptests/rewriter/choices.hpp"

namespace kiln::proptests {
namespace {

using namespace explorer;

constexpr std::uint64_t kEveryone = ~std::uint64_t{0};

Formula anyFormula() {
  const std::string atoms[] = {"p", "q", "r"};
  const std::string text = randomFormula(atoms, 3, true);
  note(text);
  Sources sources;
  return parseFormula(sources, sources.whole(sources.add("formula", text))).formula;
}

StateGraph graphOf(const std::vector<std::vector<Transition>>& transitions) {
  StateGraph::Fragment fragment;
  for (StateId state = 0; state < transitions.size(); ++state) {
    fragment.add(state, below(8), transitions[state]);
  }
  StateGraph graph;
  graph.merge(fragment);
  return graph;
}

/// A path from state 0, to be closed by any transition that leads back into it.
class Path {
 public:
  explicit Path(const StateGraph& graph) : graph_(graph), steps_{{0}} {}

  StateId last() const { return steps_.back().target; }
  std::size_t size() const { return steps_.size(); }
  void push(Transition transition) { steps_.push_back(transition); }
  void pop() { steps_.pop_back(); }

  /// Whether the run that repeats all after `loop` for ever is a fair run that refutes the formula.
  bool refutes(const Formula& formula, std::size_t loop) const {
    if (steps_[loop].target != last()) return false;
    const bool standsStill = loop + 1 == size();
    std::uint64_t served = standsStill ? kEveryone : 0;
    std::vector<Valuation> valuations;
    for (std::size_t index = 0; index < size(); ++index) {
      valuations.push_back(graph_.valuation(steps_[index].target));
      if (index > loop) served |= steps_[index].served;
    }
    if (!standsStill) valuations.pop_back();
    return served == kEveryone && !formula.holdsOn(valuations, loop);
  }

  bool leadsToRefutation(const Formula& formula, std::size_t longest) {
    const std::span<const Transition> next = graph_.transitions(last());
    for (std::size_t loop = 0; loop + (next.empty() ? 0 : 1) < size(); ++loop) {
      if (refutes(formula, loop)) return true;
    }
    if (size() == longest) return false;
    for (const Transition& transition : next) {
      push(transition);
      if (leadsToRefutation(formula, longest)) return true;
      pop();
    }
    return false;
  }

 private:
  const StateGraph& graph_;
  std::vector<Transition> steps_;
};

TEST(Ltl, AgreesWithDirectEvaluationOnALasso) {
  forAll(
      [] {
        const Formula formula = anyFormula();
        const auto length = static_cast<StateId>(between(1, 7));
        const auto loop = static_cast<StateId>(below(length));
        std::vector<std::vector<Transition>> transitions;
        for (StateId next = 1; next <= length; ++next) {
          transitions.push_back({{next == length ? loop : next}});
        }
        const StateGraph graph = graphOf(transitions);
        std::vector<Valuation> valuations;
        for (StateId state = 0; state < length; ++state)
          valuations.push_back(graph.valuation(state));
        Automaton automaton(formula);
        require(findAcceptedRun(graph, automaton).run.has_value() !=
                formula.holdsOn(valuations, loop));
      },
      30);
}

TEST(Ltl, FindsAFairRefutationJustWhenAGraphHasOne) {
  forAll(
      [] {
        const Formula formula = anyFormula();
        std::vector<std::vector<Transition>> transitions(between(1, 4));
        for (std::vector<Transition>& outgoing : transitions) {
          outgoing.resize(below(3));
          // Two threads, of which each transition of a state serves one.
          std::uint64_t unserved = outgoing.size() == 2 && oneIn(2) ? 1 : 0;
          for (Transition& transition : outgoing) {
            transition = {static_cast<StateId>(below(transitions.size())), ~unserved};
            unserved *= 2;
          }
        }
        const StateGraph graph = graphOf(transitions);
        Automaton automaton(formula);
        const Emptiness result = findAcceptedRun(graph, automaton);
        Path path(graph);
        if (!result.run) return require(result.certain && !path.leadsToRefutation(formula, 7));
        for (const auto* part : {&result.run->prefix, &result.run->cycle}) {
          for (const Transition& transition : *part) {
            require(std::ranges::count(graph.transitions(path.last()), transition) != 0);
            path.push(transition);
          }
        }
        require(path.refutes(formula, result.run->prefix.size()));
      },
      10);
}

}  // namespace
}  // namespace kiln::proptests
