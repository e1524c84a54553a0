#include "explorer/search/sweep.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <bit>

namespace kiln::explorer {
namespace {

/// A narrower level takes less time than waking the team.
constexpr StateId kLeastSharedLevel = 16;
constexpr StateId kLargestBatch = 256;
/// For each worker, where a checkpoint or another rank is waiting for the round to end.
constexpr StateId kShortRound = 4096;
constexpr StateId kShortRoundBatch = 32;
/// A thread may be put off by a path with no end, as well as by a cycle. So at this depth, and at
/// each double of it, every thread moves.
constexpr std::uint64_t kFirstFullLevel = 128;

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

std::uint64_t peakMemory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

}  // namespace

Sweep::Sweep(const Model& model, const Watch& watch, const ExploreOptions& options, Peers& peers)
    : model_(model),
      watch_(watch),
      options_(options),
      peers_(peers),
      store_(model.names(), std::vector<Term>(model.initial().begin(), model.initial().end()),
             varyingSlots(model), options.maxStates.value_or(kNoState), !peers.isAlone()),
      codec_(store_),
      post_({&model.definition().signature(), store_.varying()}, peers),
      postponements_(peers),
      tallies_(std::max(options.workers, 1U), {.mail = Mail(peers.size())}),
      worker_(model, watch, store_, peers, options.keepsGraph, tallies_[0]),
      reports_(peers.size()),
      levelEnds_(peers.size()) {
  for (Tally& tally : tallies_) mails_.push_back(&tally.mail);
  const Rank owner = worker_.addInitialState();
  reports_[owner].states = levelEnds_[owner] = 1;
  level_.end = levelEnds_[peers.rank()];
  bookmark_.levelEnds = {level_.end};
}

bool Sweep::round() {
  level_.isLast = depth_ == options_.depth;
  level_.isFull = depth_ >= kFirstFullLevel && std::has_single_bit(depth_);
  visitSome();
  deliver(postpones());
  notePostponements();
  takeCensus();
  const bool endsLevel = std::ranges::none_of(reports_, &RankReport::waiting);
  // A store counts only its own states.
  if (options_.maxStates && progress().states > options_.maxStates) {
    throw tooManyStates(*options_.maxStates);
  }
  if (endsLevel) {
    catchUpOnCycles();
    openNextLevel();
  }
  // A search with a greater limit must expand the states at this one.
  if (options_.resumable && !level_.isLast) {
    bookmark_.levelEnds.resize(depth_ + 1, level_.end);
    bookmark_.visited = visited_;
    bookmark_.effort = effort();
    bookmark_.sightings = sightings_.size();
  }
  return endsLevel;
}

void Sweep::visitSome() {
  const auto workers = static_cast<StateId>(tallies_.size());
  const bool isShort = options_.resumable || !peers_.isAlone();
  // An interruption loses one round, which is never a large part of the work so far.
  const StateId shortWidth = std::clamp(level_.end / 16, kLeastSharedLevel, kShortRound * workers);
  const StateId width = std::min(level_.end - visited_, isShort ? shortWidth : kNoState);
  roundEnd_ = visited_ + width;
  batch_ =
      std::clamp<StateId>(width / (16 * workers), 1, isShort ? kShortRoundBatch : kLargestBatch);
  next_ = visited_;
  if (width == 0 && options_.onProgress) options_.onProgress(progress());
  share(Chore::Visit, width >= kLeastSharedLevel);
  visited_ = static_cast<StateId>(std::min<std::uint64_t>(next_, roundEnd_));
}

void Sweep::deliver(bool wantsReceipts) {
  if (peers_.isAlone()) return;
  letters_ = post_.deliver(mails_);
  next_ = 0;
  share(Chore::Receive, team_.has_value());
  if (wantsReceipts) return post_.returnReceipts(mails_);
  for (Mail* mail : mails_) mail->destinations.clear();
}

/// The successor to point to is the first that leads to the next level, or else the first of all.
void Sweep::notePostponements() {
  const auto leadsOn = [&](StateRef state) { return state.id >= levelEnds_[state.rank]; };
  for (Tally& tally : tallies_) {
    for (const auto [state, successor] : tally.postponements) {
      postponements_.setOnwards(state, {successor});
    }
    for (const auto [state, first, count] : tally.mailedPostponements) {
      const auto successors = std::span(tally.mail.destinations).subspan(first, count);
      const auto onwards = std::ranges::find_if(successors, leadsOn);
      postponements_.setOnwards(state, onwards != successors.end() ? *onwards : successors[0]);
    }
    tally.postponements.clear();
    tally.mailedPostponements.clear();
    tally.mail.destinations.clear();
  }
}

void Sweep::catchUpOnCycles() {
  if (!postpones()) return;
  const std::vector<StateId> trapped = postponements_.findTrapped(firstUnchecked_, levelEnds_);
  auto next = trapped.begin();
  while (peers_.any(next != trapped.end())) {
    while (next != trapped.end() && !mails_[0]->isFull) worker_.catchUp(*next++);
    graph_.merge(tallies_[0].graph);
    deliver(false);
    takeCensus();
  }
  for (const StateId state : trapped) postponements_.setOnwards(state, {});
}

void Sweep::openNextLevel() {
  done_ = std::ranges::equal(reports_, levelEnds_, {}, &RankReport::states);
  if (done_) return;
  std::ranges::transform(reports_, levelEnds_.begin(), &RankReport::states);
  firstUnchecked_ = level_.end;
  level_.end = levelEnds_[peers_.rank()];
  ++depth_;
}

void Sweep::takeCensus() {
  RankReport own{static_cast<StateId>(store_.size()), level_.end, level_.end - visited_,
                 inheritedEffort_};
  for (Tally& tally : tallies_) {
    own.effort += tally.effort;
    for (const Sighting& seen : tally.sightings)
      sightings_.push_back({seen.kind, seen.state, depth_});
    tally.sightings.clear();
  }
  if (peers_.isAlone()) {
    reports_[0] = own;
    return;
  }
  own.bytesStored = store_.bytes();
  own.bytesSent = peers_.bytesSent();
  own.peakMemory = peakMemory();
  Parcels parcels(peers_.size());
  for (std::string& parcel : parcels) putPlain(parcel, own);
  if (!peers_.leads()) {
    for (const Sighting& sighting : sightings_) putPlain(parcels[0], sighting);
  }
  peers_.trade(parcels);
  if (!peers_.leads()) sightings_.clear();
  for (Rank rank = 0; rank < peers_.size(); ++rank) {
    ByteReader parcel(parcels[rank]);
    reports_[rank] = parcel.plain<RankReport>();
    while (!parcel.atEnd()) sightings_.push_back(parcel.plain<Sighting>());
  }
}

std::vector<StateRef> Sweep::adopt(std::span<const Row> rows, std::span<const StateRef> parents) {
  for (std::size_t index = 0; index < rows.size(); ++index)
    worker_.place(rows[index], parents[index]);
  deliver(true);
  store_.reclaim();
  return std::exchange(mails_[0]->destinations, {});
}

void Sweep::resume(Bookmark bookmark, bool mayHaveMerged) {
  bookmark_ = std::move(bookmark);
  depth_ = bookmark_.levelEnds.size() - 1;
  level_.end = bookmark_.levelEnds.back();
  visited_ = bookmark_.visited;
  firstUnchecked_ = depth_ == 0 || mayHaveMerged ? 0 : bookmark_.levelEnds[depth_ - 1];
  if (peers_.leads()) inheritedEffort_ = bookmark_.effort;
  takeCensus();
  std::ranges::transform(reports_, levelEnds_.begin(), &RankReport::levelEnd);
}

void Sweep::share(Chore chore, bool isWorthTeam) {
  chore_ = chore;
  const auto own = [&] { work(worker_, tallies_[0]); };
  if (tallies_.size() == 1 || !isWorthTeam) {
    own();
  } else {
    if (!team_) {
      team_.emplace(tallies_.size() - 1, [this](unsigned index, const Team::NextRound& nextRound) {
        Tally& tally = tallies_[index + 1];
        Worker worker(model_, watch_, store_, peers_, options_.keepsGraph, tally);
        while (nextRound()) work(worker, tally);
      });
    }
    team_->round(own);
  }
  store_.reclaim();
  for (Tally& tally : tallies_) graph_.merge(tally.graph);
  for (const Tally& tally : tallies_) {
    if (tally.error) std::rethrow_exception(tally.error);
  }
}

void Sweep::work(Worker& worker, Tally& tally) {
  try {
    if (chore_ == Chore::Visit) return visitBatches(worker, tally);
    for (std::size_t letter = next_++; letter < letters_.size(); letter = next_++) {
      worker.receive(letters_[letter]);
    }
  } catch (...) {
    tally.error = std::current_exception();
    failed_ = true;
  }
}

void Sweep::visitBatches(Worker& worker, const Tally& tally) {
  while (!failed_ && !tally.mail.isFull) {
    const std::uint64_t begin = next_.fetch_add(batch_);
    if (begin >= roundEnd_) return;
    const auto end = static_cast<StateId>(std::min<std::uint64_t>(begin + batch_, roundEnd_));
    for (auto state = static_cast<StateId>(begin); state != end; ++state)
      worker.visit(state, level_);
    if (&worker == &worker_ && options_.onProgress) options_.onProgress(progress());
  }
}

Progress Sweep::progress() const {
  std::uint64_t states = store_.size();
  for (Rank rank = 0; rank < peers_.size(); ++rank) {
    if (rank != peers_.rank()) states += reports_[rank].states;
  }
  return {states, depth_};
}

Effort Sweep::effort() const {
  Effort total;
  for (const RankReport& report : reports_) total += report.effort;
  return total;
}

}  // namespace kiln::explorer
