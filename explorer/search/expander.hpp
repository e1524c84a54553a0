// The transitions of the reduced system. They depend on a state's row alone, so it does not matter
// which worker, or which process, expands it.
#pragma once

#include <functional>

#include "explorer/reduce/partial_order.hpp"

namespace kiln::explorer {

/// Valid only during the visit.
struct Successor {
  const Row& slots;
  /// The threads that moved or could not have, if the model observes fairness; else all.
  ThreadSet served;
  const std::vector<Stretch>& stretches;
  /// The slots just after the chosen step, if there was one and they were asked for.
  const Row& afterChoice;
  const std::vector<Canonicaliser::Thread>& threads;
};

/// Two threads about to touch one entry of a heap, at least one of them to write it.
struct Race {
  std::array<ThreadId, 2> threads;
  std::array<Touch, 2> touches;
};

/// Serves one thread of the process.
class Expander {
 public:
  using Visitor = std::function<void(const Successor&)>;

  enum class Scope : std::uint8_t {
    Persistent,  ///< Some threads may be left for later.
    AllThreads,
    SingleSteps,  ///< Nothing is evaluated beyond the next steps.
  };

  Expander(const Model& model, Effort& effort);

  /// Starts work on a state, which must stay as it is meanwhile. Leaves it in `machine()`.
  void enter(const Row& state);
  Machine& machine() { return runner_.machine(); }

  // These throw `EvaluationError` if they come upon a step that has no value.
  bool isFinal();
  std::optional<Race> findRace();
  /// Returns whether it left threads for later.
  bool expand(Scope scope, const Visitor& visit);
  /// Where partial order ends a thread's run depends on the order of the threads, and so on the
  /// build. This gives every transition that it might make.
  void expandEveryWay(const Visitor& visit);

  void keepChoices() { keepsChoices_ = true; }
  /// Puts any row in the form in which states are stored.
  const std::vector<Canonicaliser::Thread>& normalise(Row& row);

 private:
  void findPriority(const std::vector<ThreadId>& actors);
  void findChoices();
  bool mayReorder() const;
  void emit(const Stop& from, std::optional<std::size_t> option, bool settles,
            const Visitor& visit);
  std::size_t heapEntries() const;
  ThreadSet served() const;

  const Model& model_;
  Effort& effort_;
  Runner runner_;
  PartialOrder partialOrder_;
  Canonicaliser canonicaliser_;
  bool keepsChoices_ = false;

  const Row* state_ = nullptr;
  bool knowsChoices_ = false;
  int priority_ = kDefaultPriority;
  std::deque<Prefix> storage_;
  std::vector<Prefix*> actors_;
  std::vector<Prefix*> chosen_;
  Row successor_;
  Row afterChoice_;
};

}  // namespace kiln::explorer
