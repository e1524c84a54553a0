// A generalised Büchi automaton for the runs that refute a formula, with acceptance on its edges,
// after Couvreur, "On-the-fly Verification of Linear Temporal Logic".
//
// A state is a set of obligations. Its edges are worked out only for the valuations that a system
// shows it, so a formula's exponential worst case is paid only where it is met.
#pragma once

#include <map>
#include <vector>

#include "explorer/ltl/formula.hpp"

namespace kiln::explorer {

class Automaton {
 public:
  using State = std::uint32_t;
  /// A bit for each eventuality.
  using Marks = std::uint64_t;

  /// Nothing is left to show: every way on refutes the formula.
  static constexpr State kDone = 0;
  static constexpr State kInitial = 1;

  struct Edge {
    State target;
    /// The eventualities that it does not put off. A run is accepted if it has each for ever again.
    Marks marks;
  };

  explicit Automaton(Formula formula);

  /// The reference lasts as long as the automaton.
  const std::vector<Edge>& edges(State state, Valuation valuation);

 private:
  /// Twice the index of a part, plus 1 if the part is to be false.
  using Obligation = std::uint32_t;
  using Obligations = std::vector<Obligation>;

  /// One way to meet some obligations in the present state.
  struct Way {
    Obligations next;
    Marks postponed = 0;
  };
  using Ways = std::vector<Way>;

  static Ways both(const Ways& left, const Ways& right);
  static Ways either(Ways left, const Ways& right);
  const std::vector<Ways>& waysIn(Valuation valuation);
  Ways waysOf(Obligation obligation, Valuation valuation, const std::vector<Ways>& earlier) const;
  State stateOf(const Obligations& obligations);

  Formula formula_;
  std::vector<Marks> markOfPart_;
  std::vector<Obligations> states_;
  std::map<Obligations, State> numbers_;
  std::map<Valuation, std::vector<Ways>> ways_;
  std::map<std::pair<State, Valuation>, std::vector<Edge>> edges_;
};

}  // namespace kiln::explorer
