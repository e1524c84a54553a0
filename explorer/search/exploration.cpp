#include "explorer/search/exploration.hpp"

#include <algorithm>

#include "explorer/checkpoint/checkpoint.hpp"
#include "explorer/trace/tracer.hpp"

namespace kiln::explorer {
namespace {

constexpr std::size_t kLargestFetch = 1024;
constexpr std::size_t kFetchWindow = std::size_t{1} << 14;
/// The length of the path on which a checkpoint is tried out.
constexpr std::size_t kTrialDepth = 128;

}  // namespace

Exploration::Exploration(const Model& model, Watch watch, ExploreOptions options)
    : watch_(std::move(watch)),
      options_(std::move(options)),
      peers_(options_.network, options_.describeLimit),
      sweep_(model, watch_, options_, peers_) {
  if (!peers_.isAlone() && options_.keepsGraph) throw std::logic_error("ranks cannot keep a graph");
}

template <typename Work>
void Exploration::command(Order order, const Work& work) {
  if (!peers_.isAlone()) options_.network->broadcast({static_cast<char>(order)});
  peers_.together(work);
}

void Exploration::serve() {
  for (std::string order; !(order = options_.network->broadcast()).empty();) {
    try {
      peers_.together([&] { obey(static_cast<Order>(order[0])); });
    } catch (const std::exception&) {
      // Rank 0 has it too, and decides what follows.
      fetchWriter_.reset();
    }
  }
}

void Exploration::obey(Order order) {
  switch (order) {
    case Order::Round:
      sweep_.round();
      return;
    case Order::Census:
      return sweep_.takeCensus();
    case Order::Fetch:
      tradeRows({});
      return;
    case Order::Save:
      return saveCheckpoint(sweep_, peers_, {}, {});
    case Order::Restore:
      return restoreCheckpoint(sweep_, peers_, {}, {});
  }
}

void Exploration::advance() {
  for (bool levelEnded = isDone(); !levelEnded;) {
    if (options_.onPause) options_.onPause();
    try {
      command(Order::Round, [&] { levelEnded = sweep_.round(); });
    } catch (const std::exception&) {
      command(Order::Census, [&] { sweep_.takeCensus(); });
      throw;
    }
  }
}

std::vector<std::pair<Sighting, Row>> Exploration::takeSightings() {
  std::vector<Sighting>& all = sweep_.sightings();
  std::vector<std::pair<Sighting, Row>> found;
  for (auto rest = std::span(all).subspan(sightingsTaken_); !rest.empty();) {
    const auto some = rest.first(std::min(rest.size(), kLargestFetch));
    std::vector<StateRef> states;
    for (const Sighting& sighting : some) states.push_back(sighting.state);
    auto sighting = some.begin();
    for (Fetched& state : fetch(states)) found.emplace_back(*sighting++, std::move(state.row));
    rest = rest.subspan(some.size());
  }
  if (!options_.resumable) all.clear();
  sightingsTaken_ = all.size();
  std::ranges::sort(found, [](const auto& left, const auto& right) {
    const auto order = std::tie(left.first.depth, left.first.kind) <=>
                       std::tie(right.first.depth, right.first.kind);
    if (std::is_neq(order)) return std::is_lt(order);
    return std::ranges::lexicographical_compare(left.second, right.second, TermLess());
  });
  return found;
}

void Exploration::save(const std::string& path, const Facts& facts) {
  command(Order::Save, [&] { saveCheckpoint(sweep_, peers_, path, facts); });
}

void Exploration::restore(const std::string& path, const Facts& facts) {
  command(Order::Restore, [&] { restoreCheckpoint(sweep_, peers_, path, facts); });
  isResumed_ = true;
  // If transitions differ, no witness could be rebuilt. Better to say so now than at the end.
  const std::vector<StateId>& ends = sweep_.bookmark().levelEnds;
  const StateId end = ends[std::min(kTrialDepth, ends.size() - 1)];
  try {
    if (end != 0) Tracer(*this).traceTo({end - 1});
  } catch (const ReplayError&) {
    throw CheckpointError(
        "its transitions are not found again: a file that the program includes has changed, or "
        "this kiln takes other steps");
  }
}

Row Exploration::load(StateRef state) { return std::move(fetch({&state, 1})[0].row); }

std::vector<StateRef> Exploration::pathTo(StateRef state) {
  std::vector<StateRef> path;
  while (state.exists()) {
    path.push_back(state);
    state = state.rank == 0 ? store().parentOf(state.id) : fetch({&state, 1})[0].parent;
  }
  std::ranges::reverse(path);
  return path;
}

std::vector<Exploration::Fetched> Exploration::fetch(std::span<const StateRef> states) {
  std::vector<Fetched> fetched(states.size());
  if (std::ranges::any_of(states, &StateRef::rank)) {
    command(Order::Fetch, [&] { fetched = tradeRows(states); });
  }
  for (std::size_t index = 0; index < states.size(); ++index) {
    if (states[index].rank == 0) sweep_.codec().load(states[index].id, fetched[index].row);
  }
  return fetched;
}

/// Rank 0 asks, and gets those that are not its own.
std::vector<Exploration::Fetched> Exploration::tradeRows(std::span<const StateRef> states) {
  const RowFormat format{&model().definition().signature(), store().varying()};
  Parcels requests(peers_.size());
  for (const StateRef state : states) {
    if (state.rank != 0) putNumber(requests[state.rank], state.id);
  }
  peers_.trade(requests);

  Parcels answers(peers_.size());
  Row row;
  for (ByteReader wanted(requests[0]); !wanted.atEnd();) {
    // After a failure, some of the stream may not have been read. It then starts again.
    if (answers[0].empty()) putNumber(answers[0], fetchWriter_.has_value());
    if (!fetchWriter_) fetchWriter_.emplace(format, kFetchWindow);
    const auto state = static_cast<StateId>(wanted.number());
    sweep_.codec().load(state, row);
    fetchWriter_->write(row, store().parentOf(state), answers[0]);
  }
  peers_.trade(answers);

  fetchReaders_.resize(peers_.size(), RowReader(format));
  std::vector<ByteReader> rests(answers.begin(), answers.end());
  for (Rank rank = 0; rank < peers_.size(); ++rank) {
    if (!rests[rank].atEnd() && rests[rank].number() == 0) fetchReaders_[rank] = RowReader(format);
  }
  std::vector<Fetched> fetched(states.size());
  for (std::size_t index = 0; index < states.size(); ++index) {
    const Rank rank = states[index].rank;
    if (rank == 0) continue;
    auto& [slots, parent] = fetched[index];
    slots = sweep_.codec().blankRow();
    parent = fetchReaders_[rank].read(rests[rank], sweep_.codec(), slots);
  }
  return fetched;
}

}  // namespace kiln::explorer
