// The states of a model, wherever they are kept. Searches and checks run on rank 0 alone and see
// only this; the other ranks `serve`, each doing its part of whatever rank 0 asks for.
#pragma once

#include "explorer/checkpoint/facts.hpp"
#include "explorer/search/sweep.hpp"

namespace kiln::explorer {

class Exploration {
 public:
  /// The model must outlive it.
  Exploration(const Model& model, Watch watch, ExploreOptions options);

  /// For any rank but 0, in place of all the rest. Returns at `Network::dismiss`.
  void serve();

  bool isDone() const { return sweep_.isDone(); }
  /// Visits the next level. After it throws, what it found can be had and saved, but it cannot go
  /// on.
  void advance();
  /// Those since the last call, with their rows. Nearest first, then in an order that depends only
  /// on those rows.
  std::vector<std::pair<Sighting, Row>> takeSightings();

  // These two throw `CheckpointError`.
  /// Writes a checkpoint, whole or not at all. The options must be `resumable`.
  void save(const std::string& path, const Facts& facts);
  /// Before the first `advance`. Every sighting is then new again. After it throws, the exploration
  /// is of no use.
  void restore(const std::string& path, const Facts& facts);

  /// Whether some of its states came from a checkpoint, and so maybe from another build.
  bool isResumed() const { return isResumed_; }
  const Model& model() const { return sweep_.model(); }
  const ExploreOptions& options() const { return options_; }
  /// Of this rank.
  const StateStore& store() const { return sweep_.store(); }
  const StateGraph& graph() const { return sweep_.graph(); }
  const std::vector<RankReport>& reports() const { return sweep_.reports(); }
  Progress progress() const { return sweep_.progress(); }
  Effort effort() const { return sweep_.effort(); }

  /// Its terms live as long as the exploration.
  Row load(StateRef state);
  /// A shortest way, from the initial state to this one.
  std::vector<StateRef> pathTo(StateRef state);

 private:
  enum class Order : char { Round, Census, Fetch, Save, Restore };

  struct Fetched {
    Row row;
    StateRef parent;
  };

  template <typename Work>
  void command(Order order, const Work& work);
  void obey(Order order);
  std::vector<Fetched> fetch(std::span<const StateRef> states);
  std::vector<Fetched> tradeRows(std::span<const StateRef> states);

  Watch watch_;
  ExploreOptions options_;
  Peers peers_;
  Sweep sweep_;
  std::size_t sightingsTaken_ = 0;
  bool isResumed_ = false;
  /// The streams in which rank 0 gets the others' states.
  std::optional<RowWriter> fetchWriter_;
  std::vector<RowReader> fetchReaders_;
};

}  // namespace kiln::explorer
