// From a path through stored states to a schedule of the unreduced machine. A stored state has lost
// its garbage, its names and its thread numbers, so the path is expanded again while a plain
// machine keeps pace with it.
#pragma once

#include <map>

#include "explorer/search/exploration.hpp"
#include "explorer/trace/player.hpp"

namespace kiln::explorer {

class Tracer {
 public:
  explicit Tracer(Exploration& exploration);

  /// A transition is matched by one that serves at least its threads.
  Schedule trace(const Lasso& lasso);
  /// A shortest way to the state, in transitions.
  Schedule traceTo(StateRef state);

 private:
  using Numbers = std::map<ThreadId, ThreadId>;
  enum class Likeness : std::uint8_t { Equal, ButForNames };

  void start(StateRef initial);
  bool follow(StateRef next, ThreadSet served, Likeness likeness, std::vector<Move>& moves);
  void play(const Successor& successor, const Row& source, std::vector<Move>& moves);
  std::uint32_t identify(ThreadId thread, RuleId step, Row stored, const Numbers& numbers);
  Row unfocused(const Row& row);

  Exploration& exploration_;
  const Model& model_;
  Effort effort_;
  Expander expander_;
  HostedMachine plain_;
  HostedMachine scratch_;
  Player player_;
  Canonicaliser comparer_;

  Row at_;
  /// For each thread of that state, its number on the plain machine.
  Numbers numbers_;
};

}  // namespace kiln::explorer
