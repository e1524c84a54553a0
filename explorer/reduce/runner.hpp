// Runs a thread through its local steps.
//
// A step is local if it is all that its thread can do, the property cannot see it, and it touches
// nothing that another thread can reach. It then commutes with whatever the others do and stays
// possible until it is taken, so taking it at once loses nothing. Most steps are known to be local
// from their rules, and the machine takes them in place; the rest have their gates shut.
#pragma once

#include "explorer/reduce/ownership.hpp"
#include "explorer/reduce/touch.hpp"

namespace kiln::explorer {

/// What a thread can do next.
struct Choices {
  struct Option {
    RuleId step = 0;
    std::size_t firstValue = 0;
  };

  std::vector<Option> options;
  /// For the writes of each option in turn. Unused if the one option is forced: it is not
  /// evaluated until it is taken.
  Row values;
  bool forced = false;
  /// Only those that another thread could make too, and the threads that could.
  Touches touches;
  ThreadSet reachers = 0;
  bool hasPrivateTouch = false;

  void clear();
};

/// A place that the runner can go back to.
struct Stop {
  ThreadId actor = kNoThread;
  Row slots;
  std::uint64_t nextName = 0;
  std::uint64_t steps = 0;  ///< Those that the actor has taken since the state.
  bool published = false;   ///< Whether one of them may have let another thread reach more.
  Choices choices;
};

/// Steps in a row by one thread.
struct Stretch {
  ThreadId thread = kNoThread;
  std::uint64_t steps = 0;
  /// Set for a single step that may have been one of several.
  std::optional<RuleId> chosen;
};

class Runner {
 public:
  Runner(const Model& model, Effort& effort);

  Machine& machine() { return machine_; }
  /// Starts work on a state, which must stay as it is meanwhile.
  void enter(const Row& state);
  /// The priority of an actor's steps in that state, if it has any.
  std::optional<int> priorityOf(ThreadId actor);
  /// Where an actor stands in that state. Steps of a worse priority than this are left out.
  void begin(ThreadId actor, int priority, Stop& place);

  /// Takes the only option of a place and the local steps after it, up to a spawn. Privacy is
  /// judged as in the state, which holds while no other thread has a step in between.
  /// Returns false, with no choices, if the thread seems to loop.
  bool pass(const Stop& from, Stop& to);

  /// Goes back to a place, to `choose`, `settle` or both.
  void resume(const Stop& place);
  void choose(const Choices& choices, std::size_t option);
  /// Takes the local steps of the thread that moved, and those that it has made local for others.
  void settle();
  /// The steps from the state to here.
  const std::vector<Stretch>& log() const { return log_; }

 private:
  enum class View : std::uint8_t { State, Stale, Current };

  void select(ThreadId actor);
  void save(Stop& place);
  void refuel();
  void record(std::uint64_t steps);
  void inspect(RunResult stop, Choices& choices, std::size_t most);
  void list(Choices& choices, std::size_t most);
  void dropPrivateTouches(Choices& choices);
  Ownership& ownership();
  bool isLocal(const Choices& choices) const;
  void take(const Choices& choices, std::size_t option);
  bool runLocal(Choices& choices);
  bool cutLoop(Choices& choices);

  const Model& model_;
  const Plan& plan_;
  Effort& effort_;
  HostedMachine hosted_;
  Machine& machine_;
  NameWalker walker_;

  const Row* state_ = nullptr;
  Ownership ownershipInState_;
  bool knowsState_ = false;
  Ownership currentOwnership_;
  View view_ = View::State;

  ThreadId actor_ = kNoThread;
  bool passing_ = false;
  bool published_ = false;
  bool threadsChanged_ = false;
  std::uint64_t fuel_ = 0;
  std::vector<Stretch> log_;
  Choices scratch_;
};

}  // namespace kiln::explorer
