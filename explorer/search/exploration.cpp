#include "explorer/search/exploration.hpp"

#include <algorithm>
#include <bit>

namespace kiln::explorer {
namespace {

/// A narrower level takes less time than waking the team.
constexpr StateId kLeastSharedLevel = 16;
constexpr StateId kLargestBatch = 256;
/// A thread may be put off by a path with no end, as well as by a cycle. So at this depth, and at
/// each double of it, every thread moves.
constexpr std::uint64_t kFirstFullLevel = 128;
/// A longer way to a state that leaves out no thread is taken for a cycle.
constexpr unsigned kLongestPostponement = 512;

/// The slots in which two states may differ.
std::vector<SlotId> varyingSlots(const Model& model) {
  const CellLayout& layout = model.layout();
  SlotSet varies(layout.slots.size());
  for (const Rule& step : model.definition().engine().system().steps) {
    for (const SlotPattern& write : step.writes) varies[write.slot] = true;
  }
  if (layout.threads) varies[layout.threads->others] = varies[layout.threads->nextId] = true;
  NameWalker walker(model.names());
  std::vector<SlotId> slots;
  for (SlotId slot = 0; slot < varies.size(); ++slot) {
    walker.restart();
    walker.walk(model.initial()[slot], [&](Term) { varies[slot] = true; });
    if (varies[slot] && !(layout.threads && layout.threads->owns(slot))) slots.push_back(slot);
  }
  return slots;
}

}  // namespace

Exploration::Exploration(const Model& model, Watch watch, ExploreOptions options)
    : model_(model),
      watch_(std::move(watch)),
      options_(std::move(options)),
      store_(model.names(), std::vector<Term>(model.initial().begin(), model.initial().end()),
             varyingSlots(model), options_.maxStates.value_or(kNoState)),
      codec_(store_),
      tallies_(std::max(options_.workers, 1U)),
      worker_(model, watch_, store_, options_.keepsGraph, tallies_[0]) {
  worker_.addInitialState();
}

void Exploration::advance() {
  const StateId width = level_.end - level_.begin;
  const auto workers = static_cast<unsigned>(tallies_.size());
  level_.isLast = depth_ == options_.depth;
  level_.isFull = depth_ >= kFirstFullLevel && std::has_single_bit(depth_);
  batch_ = std::clamp<StateId>(width / (16 * workers), 1, kLargestBatch);
  next_ = level_.begin;
  const auto own = [&] { work(worker_, tallies_[0], true); };
  if (workers == 1 || width < kLeastSharedLevel) {
    own();
  } else {
    if (!team_) {
      team_.emplace(workers - 1, [this](unsigned index, const Team::NextRound& nextRound) {
        help(tallies_[index + 1], nextRound);
      });
    }
    team_->round(own);
  }

  store_.reclaim();
  for (Tally& tally : tallies_) graph_.merge(tally.graph);
  for (const Tally& tally : tallies_) {
    if (tally.error) std::rethrow_exception(tally.error);
  }
  catchUpOnCycles();
  level_ = {level_.end, static_cast<StateId>(store_.size())};
  if (!isDone()) ++depth_;
}

void Exploration::catchUpOnCycles() {
  for (Tally& tally : tallies_) {
    if (!tally.postponements.empty()) onwards_.resize(level_.end, kNoState);
    for (const auto [state, successor] : tally.postponements) onwards_[state] = successor;
    tally.postponements.clear();
  }
  std::vector<StateId> trapped;
  for (StateId state = level_.begin; state < onwards_.size(); ++state) {
    StateId at = state;
    unsigned length = 0;
    for (; at < onwards_.size() && length < kLongestPostponement; ++length) at = onwards_[at];
    if (length == kLongestPostponement) trapped.push_back(state);
  }
  for (const StateId state : trapped) {
    onwards_[state] = kNoState;
    worker_.catchUp(state);
  }
  graph_.merge(tallies_[0].graph);
}

void Exploration::help(Tally& tally, const Team::NextRound& nextRound) {
  Worker worker(model_, watch_, store_, options_.keepsGraph, tally);
  while (nextRound()) work(worker, tally, false);
}

void Exploration::work(Worker& worker, Tally& tally, bool reports) {
  try {
    while (!failed_) {
      const std::uint64_t begin = next_.fetch_add(batch_);
      if (begin >= level_.end) return;
      const auto end = static_cast<StateId>(std::min<std::uint64_t>(begin + batch_, level_.end));
      for (auto state = static_cast<StateId>(begin); state != end; ++state) {
        worker.visit(state, level_);
      }
      if (reports && options_.onProgress) options_.onProgress(progress());
    }
  } catch (...) {
    tally.error = std::current_exception();
    failed_ = true;
  }
}

std::vector<Sighting> Exploration::takeSightings() {
  std::vector<std::pair<Sighting, Row>> found;
  for (Tally& tally : tallies_) {
    for (const Sighting sighting : tally.sightings)
      found.emplace_back(sighting, load(sighting.state));
    tally.sightings.clear();
  }
  std::ranges::sort(found, [](const auto& left, const auto& right) {
    if (left.first.kind != right.first.kind) return left.first.kind < right.first.kind;
    return std::ranges::lexicographical_compare(left.second, right.second, TermLess());
  });
  std::vector<Sighting> sightings;
  for (const auto& [sighting, row] : found) sightings.push_back(sighting);
  return sightings;
}

Effort Exploration::effort() const {
  Effort total;
  for (const Tally& tally : tallies_) total += tally.effort;
  return total;
}

Row Exploration::load(StateId state) {
  Row row;
  codec_.load(state, row);
  return row;
}

std::vector<Transition> Exploration::pathTo(StateId state) const {
  std::vector<Transition> path;
  for (; state != 0; state = store_.parentOf(state)) path.push_back({state, 0});
  std::ranges::reverse(path);
  return path;
}

}  // namespace kiln::explorer
