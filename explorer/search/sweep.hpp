// Breadth-first search, a level at a time, as one rank does it. States are numbered as they are
// found, so a level is a range of numbers and there is no queue. What a level holds depends neither
// on the workers' timing nor on how many ranks there are.
//
// A level is visited in rounds. A round counts only once it has ended on every rank, so after a
// failure the search can be taken up from the round before: to visit a state again does no harm.
#pragma once

#include <atomic>

#include "explorer/search/postponements.hpp"
#include "explorer/search/team.hpp"
#include "explorer/search/worker.hpp"

namespace kiln::explorer {

/// What a rank last said of itself.
struct RankReport {
  StateId states = 0;
  StateId levelEnd = 0;
  StateId waiting = 0;  ///< Of the level.
  Effort effort;
  std::uint64_t bytesStored = 0;
  std::uint64_t bytesSent = 0;
  std::uint64_t peakMemory = 0;
};

/// How far a rank had come at the end of a round.
struct Bookmark {
  /// The end of each level, and last that of the level in hand. Later states are of the next.
  std::vector<StateId> levelEnds;
  StateId visited = 0;
  // These are of all the ranks, and known to rank 0.
  Effort effort;
  std::size_t sightings = 0;
};

class Sweep {
 public:
  /// Its arguments must outlive it.
  Sweep(const Model& model, const Watch& watch, const ExploreOptions& options, Peers& peers);

  // Every rank calls these, within `Peers::together`.
  /// Returns whether it ended the level. After it throws, the sweep cannot go on.
  bool round();
  /// Brings the reports up to date, and the sightings to rank 0.
  void takeCensus();
  /// Before the first round: gives states to their owners, and returns what they are called there.
  std::vector<StateRef> adopt(std::span<const Row> rows, std::span<const StateRef> parents);
  /// Goes on from there. If states may have merged, so may their postponements into cycles.
  void resume(Bookmark bookmark, bool mayHaveMerged);

  bool isDone() const { return done_; }
  Progress progress() const;
  Effort effort() const;
  const std::vector<RankReport>& reports() const { return reports_; }
  /// If the options ask for a search that is resumable.
  const Bookmark& bookmark() const { return bookmark_; }

  const Model& model() const { return model_; }
  const ExploreOptions& options() const { return options_; }
  const StateStore& store() const { return store_; }
  const StateGraph& graph() const { return graph_; }
  StateGraph& graph() { return graph_; }
  StateCodec& codec() { return codec_; }
  Postponements& postponements() { return postponements_; }
  /// On rank 0. Only a search that is not resumable may clear them.
  std::vector<Sighting>& sightings() { return sightings_; }

 private:
  enum class Chore : std::uint8_t { Visit, Receive };

  void visitSome();
  void deliver(bool wantsReceipts);
  void notePostponements();
  void catchUpOnCycles();
  void openNextLevel();
  void share(Chore chore, bool isWorthTeam);
  void work(Worker& worker, Tally& tally);
  void visitBatches(Worker& worker, const Tally& tally);
  bool postpones() const {
    return model_.reductions().partialOrder && !model_.observation().cycles;
  }

  const Model& model_;
  const Watch& watch_;
  const ExploreOptions& options_;
  Peers& peers_;
  StateStore store_;
  StateCodec codec_;
  StateGraph graph_;
  Post post_;
  Postponements postponements_;
  std::vector<Tally> tallies_;
  std::vector<Mail*> mails_;
  Worker worker_;

  Level level_;
  std::uint64_t depth_ = 0;
  StateId visited_ = 0;
  /// The postponements before this one are known to lead round no cycle.
  StateId firstUnchecked_ = 0;
  bool done_ = false;
  std::vector<RankReport> reports_;
  std::vector<StateId> levelEnds_;  ///< Of each rank.
  std::vector<Sighting> sightings_;
  Effort inheritedEffort_;
  Bookmark bookmark_;

  // The workers' task: states from `next_` to `roundEnd_`, or letters from `next_` on.
  Chore chore_ = Chore::Visit;
  StateId roundEnd_ = 0;
  StateId batch_ = 1;
  std::span<Post::Letter> letters_;
  alignas(64) std::atomic<std::uint64_t> next_ = 0;
  std::atomic<bool> failed_ = false;
  /// Made when a level is first wide enough to share.
  std::optional<Team> team_;
};

}  // namespace kiln::explorer
