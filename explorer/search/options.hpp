// What searches and checks have in common.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <string>

namespace kiln {
class Definition;
class Host;
class Machine;
}  // namespace kiln

namespace kiln::explorer {

class Network;

constexpr unsigned kMostWorkers = 1024;

/// A program to explore. The definition must outlive the exploration; the rest is copied.
struct Subject {
  const Definition& definition;
  /// In the initial configuration, with no focus.
  const Machine& start;
  /// Not live, and with the whole input. Each worker gets one like it.
  const Host& host;
};

/// Any combination gives the same outcomes and verdicts. One that would be unsound for the
/// definition or the property at hand is left out.
struct Reductions {
  bool localSteps = false;    ///< Steps that no other thread can notice are taken at once.
  bool names = false;         ///< Names are numbered canonically.
  bool garbage = false;       ///< Unreachable heap entries are dropped. Needs `names`.
  bool symmetry = false;      ///< Threads are sorted.
  bool partialOrder = false;  ///< Independent steps go in one order. Needs `localSteps`.

  static constexpr Reductions none() { return {}; }
  static constexpr Reductions local() { return {true, true, true}; }
  static constexpr Reductions all() { return {true, true, true, true, true}; }
};

struct Progress {
  std::uint64_t states = 0;
  std::uint64_t depth = 0;
};

struct ExploreOptions {
  Reductions reductions = Reductions::all();
  unsigned workers = 1;
  /// States this many transitions away are looked at, but not left.
  std::optional<std::uint64_t> depth;
  std::optional<std::uint64_t> maxStates;
  /// Whether to remember the transitions, for `drawGraph`.
  bool keepsGraph = false;
  /// Called often, on the caller's thread. It may throw `LimitError`.
  std::function<void(Progress)> onProgress;
  /// Whether to remember what `Exploration::save` needs.
  bool resumable = false;
  /// Called now and then on rank 0, at a moment when a checkpoint would lose no work.
  std::function<void()> onPause;

  /// The ranks that share the states, if there are several. They cannot keep a graph.
  Network* network = nullptr;
  /// Tells the other ranks which limit this one has reached. By default, the error's own words.
  std::function<std::string(const std::exception&)> describeLimit;
};

/// What the workers have done.
struct Effort {
  std::uint64_t transitions = 0;
  std::uint64_t steps = 0;
  std::uint64_t privateSteps = 0;  ///< Local because no other thread could reach their entries.
  std::uint64_t loopsCut = 0;
  std::uint64_t entriesDropped = 0;
  std::uint64_t reorderings = 0;       ///< Successors whose threads changed places.
  std::uint64_t threadsPostponed = 0;  ///< Left out of a persistent set.
  std::uint64_t stepsPassed = 0;       ///< Shared steps that met no rival, and needed no state.

  Effort& operator+=(const Effort& other);
};

}  // namespace kiln::explorer
