// Breadth-first search, a level at a time. States are numbered as they are found, so a level is a
// range of numbers and there is no queue. What a level holds does not depend on the workers'
// timing.
#pragma once

#include <atomic>

#include "explorer/search/team.hpp"
#include "explorer/search/worker.hpp"

namespace kiln::explorer {

class Exploration {
 public:
  /// The model must outlive it.
  Exploration(const Model& model, Watch watch, ExploreOptions options);

  bool isDone() const { return level_.begin == level_.end; }
  /// Visits the next level. After it throws, what it found can be had, but it cannot go on.
  void advance();
  /// Those since the last call, in an order that depends only on their rows.
  std::vector<Sighting> takeSightings();

  const Model& model() const { return model_; }
  const ExploreOptions& options() const { return options_; }
  const StateStore& store() const { return store_; }
  const StateGraph& graph() const { return graph_; }
  Progress progress() const { return {store_.size(), depth_}; }
  Effort effort() const;

  /// Its terms live as long as the exploration.
  Row load(StateId state);
  /// A shortest way from the initial state.
  std::vector<Transition> pathTo(StateId state) const;

 private:
  void work(Worker& worker, Tally& tally, bool reports);
  void catchUpOnCycles();
  void help(Tally& tally, const Team::NextRound& nextRound);

  const Model& model_;
  Watch watch_;
  ExploreOptions options_;
  StateStore store_;
  StateCodec codec_;
  StateGraph graph_;
  std::vector<Tally> tallies_;
  Worker worker_;
  /// For each state that left out threads, a successor; for the others, `kNoState`.
  std::vector<StateId> onwards_;
  Level level_{0, 1};
  std::uint64_t depth_ = 0;
  StateId batch_ = 1;
  alignas(64) std::atomic<std::uint64_t> next_ = 0;
  std::atomic<bool> failed_ = false;
  /// Made when a level is first wide enough to share.
  std::optional<Team> team_;
};

}  // namespace kiln::explorer
