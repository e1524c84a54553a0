// The outcomes of a program over all its schedules, or the solutions of a pattern.
#pragma once

#include <memory>
#include <set>

#include "explorer/store/state_id.hpp"
#include "explorer/trace/witness.hpp"

namespace kiln::explorer {

class Exploration;
class Tracer;

struct SearchOptions {
  ExploreOptions explore;
  std::optional<PatternQuery> pattern;
  /// Whether the states on the way count, and not only final ones.
  bool anyState = false;
  /// Whether states at the depth limit count as final, as they do in K.
  bool cutIsFinal = false;
  std::optional<std::uint64_t> bound;
};

/// Its terms live as long as the search.
struct Finding {
  StateRef state;
  Row slots;     ///< With no focus.
  Row bindings;  ///< For the pattern's variables.
  /// If no step is left.
  std::optional<Outcome> outcome;
};

/// Use it within `onLargeStack`, on one thread.
class Search {
 public:
  Search(const Subject& subject, SearchOptions options);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search();

  /// Goes on until it has seen every state, or reached the bound or a fault. After a `LimitError`,
  /// the other functions give what it had found.
  void run();

  /// Nearest first. With a pattern, no two have the same bindings; without, the same slots.
  const std::vector<Finding>& findings();
  /// Every final state that was seen, whether or not the pattern matches it.
  const std::vector<Finding>& finalStates();
  /// A state with a step that has no value. Its witness has the error.
  std::optional<StateRef> fault() const { return fault_; }
  bool reachedBound() const { return options_.bound && findings_.size() >= *options_.bound; }
  bool reachedDepth() const { return reachedDepth_; }
  /// Whether it has seen every state.
  bool isComplete() const;

  /// A shortest way to the state, in transitions.
  Witness witness(StateRef state);
  Exploration& exploration() { return *exploration_; }

 private:
  struct RowLess {
    bool operator()(const Row& left, const Row& right) const;
  };

  void collect();
  Finding examine(StateRef state, Row slots, bool isFinal);
  void consider(const Finding& finding);

  SearchOptions options_;
  Model model_;
  std::unique_ptr<Exploration> exploration_;
  OutcomeJudge judge_;
  HostedMachine hosted_;
  Canonicaliser canonicaliser_;
  std::unique_ptr<Tracer> tracer_;

  std::vector<Finding> findings_;
  std::vector<Finding> finalStates_;
  std::set<Row, RowLess> seenFindings_;
  std::set<Row, RowLess> seenFinalStates_;
  std::optional<StateRef> fault_;
  bool reachedDepth_ = false;
};

/// What a stream's slot has captured, or nothing if the definition has no such stream.
std::string capturedText(const CellLayout& layout, const Row& slots, Stream stream);

}  // namespace kiln::explorer
