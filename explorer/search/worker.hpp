#pragma once

#include <exception>
#include <map>

#include "explorer/ranks/post.hpp"
#include "explorer/search/expander.hpp"
#include "explorer/search/state_graph.hpp"
#include "explorer/store/state_store.hpp"

namespace kiln::explorer {

/// What to look out for, beside final states and steps with no value.
struct Watch {
  /// A formula without temporal operators. States in which it is false are `Flagged`.
  std::optional<Formula> invariant;
  /// States in which this slot is not 0 are `Failing`.
  std::optional<SlotId> failureSlot;
};

struct Sighting {
  enum class Kind : std::uint8_t {
    Flagged,
    Race,
    Failing,
    Final,
    Fault,  ///< A step from here has no value.
    Cut,    ///< It is at the depth limit, and not final.
  };

  Kind kind = Kind::Final;
  StateRef state;
  std::uint64_t depth = 0;
};

/// A state whose transitions leave out some threads, and one of its successors.
struct Postponement {
  StateId state = kNoState;
  StateId successor = kNoState;
};

/// The same before its successors have numbers: they are a range of `Mail::destinations`.
struct MailedPostponement {
  StateId state = kNoState;
  std::size_t first = 0;
  std::size_t count = 0;
};

/// What one worker has done since it was last asked. Workers' tallies share no cache line.
struct alignas(64) Tally {
  Effort effort;
  std::vector<Sighting> sightings;
  std::vector<Postponement> postponements;
  Mail mail;
  std::vector<MailedPostponement> mailedPostponements;
  StateGraph::Fragment graph;
  std::exception_ptr error;
};

/// The states that are equally far from the start. They have consecutive numbers, up to `end`.
struct Level {
  StateId end = 0;
  /// Whether every thread moves from its states.
  bool isFull = false;
  bool isLast = false;  ///< Its states are looked at, but not expanded.
};

/// Looks at states and stores their successors, on one thread.
class Worker {
 public:
  Worker(const Model& model, const Watch& watch, StateStore& store, const Peers& peers,
         bool keepsGraph, Tally& tally);

  /// Returns its owner, and stores it only if that is this rank.
  Rank addInitialState();
  void visit(StateId state, const Level& level);
  /// Adds the transitions of the threads that a visit left out.
  void catchUp(StateId state);
  /// Stores a state or sends it to its owner, and adds it to `Mail::destinations`.
  void place(const Row& row, StateRef parent);
  void receive(Post::Letter& letter);

 private:
  bool breaksInvariant(Valuation valuation);
  void expand(StateId state, const Level& level);
  bool addTransitions(StateId state, Expander::Scope scope);
  void publish(StateId state, Valuation valuation);
  void note(Sighting::Kind kind, StateId state) {
    tally_.sightings.push_back({kind, {state, peers_.rank()}});
  }

  const Model& model_;
  const Watch& watch_;
  const StateStore& store_;
  const Peers& peers_;
  bool keepsGraph_;
  Tally& tally_;
  StateCodec codec_;
  std::optional<Outbox> outbox_;  ///< If there are other ranks.
  Expander expander_;
  Row row_;
  std::vector<Transition> transitions_;
  std::map<Valuation, bool> verdicts_;
};

}  // namespace kiln::explorer
