#include <algorithm>
#include <bit>

#include "explorer/checkpoint/block_file.hpp"
#include "explorer/checkpoint/checkpoint.hpp"
#include "explorer/checkpoint/header.hpp"

namespace kiln::explorer {
namespace {

// A reader holds the rows of a whole block at once.
constexpr std::size_t kBlockBytes = std::size_t{1} << 18;
constexpr std::size_t kBlockItems = 2048;
/// A reader may need the windows of all the parts, so they share the widest, down to this.
constexpr std::size_t kLeastWindow = std::size_t{1} << 13;

class Saver {
 public:
  Saver(Sweep& sweep, Peers& peers)
      : sweep_(sweep),
        peers_(peers),
        bookmark_(sweep.bookmark()),
        glossary_(sweep.model().definition().signature()) {}

  void save(const std::string& path, const Facts& facts) {
    if (peers_.leads()) {
      file_.emplace(path).add(Header::describe(sweep_, peers_.size(), facts, glossary_).write());
    }
    saveStates();
    savePostponements();
    saveSightings();
    if (sweep_.options().keepsGraph) saveGraph();
    if (peers_.leads()) file_->commit();
  }

 private:
  using PutItem = std::function<void(std::size_t index, std::string& bytes)>;

  /// All ranks fill a block at the same time, until none has any item left.
  void saveItems(Section section, std::uint64_t stage, std::size_t next, std::size_t end,
                 const PutItem& put) {
    for (bool more = true; more;) {
      std::string items;
      const std::size_t last = std::min(end, next + kBlockItems);
      while (next < last && items.size() < kBlockBytes) put(next++, items);
      Parcels blocks(peers_.size());
      if (!items.empty()) {
        putNumber(blocks[0], static_cast<unsigned>(section));
        putNumber(blocks[0], stage);
        putNumber(blocks[0], peers_.rank());
        blocks[0] += items;
      }
      peers_.trade(blocks);
      for (const std::string& block : blocks) {
        if (!block.empty()) file_->add(block);
      }
      more = peers_.any(next < end);
    }
  }

  void saveStates() {
    const StateStore& store = sweep_.store();
    std::vector<StateId> stageEnds = bookmark_.levelEnds;
    stageEnds.insert(stageEnds.end() - 1, bookmark_.visited);
    stageEnds.push_back(static_cast<StateId>(store.size()));
    RowWriter writer(
        {&sweep_.model().definition().signature(), store.varying(), &glossary_},
        std::max(std::bit_floor(RowWriter::kWidestWindow / peers_.size()), kLeastWindow));
    Row row;
    for (std::size_t stage = 0; stage < stageEnds.size(); ++stage) {
      saveItems(Section::States, stage, stage == 0 ? 0 : stageEnds[stage - 1], stageEnds[stage],
                [&](StateId state, std::string& bytes) {
                  sweep_.codec().load(state, row);
                  writer.write(row, store.parentOf(state), bytes);
                });
    }
  }

  void savePostponements() {
    saveItems(Section::Postponements, 0, 0, bookmark_.visited,
              [&](StateId state, std::string& bytes) {
                const StateRef onwards = sweep_.postponements().onwardsFrom(state);
                if (!onwards.exists()) return;
                putNumber(bytes, state);
                putState(bytes, onwards);
              });
  }

  void saveSightings() {
    saveItems(
        Section::Sightings, 0, 0, bookmark_.sightings, [&](std::size_t index, std::string& bytes) {
          const Sighting& sighting = sweep_.sightings()[index];
          putNumber(bytes, std::ranges::find(kSavedKinds, sighting.kind) - kSavedKinds.begin());
          putState(bytes, sighting.state);
          putNumber(bytes, sighting.depth);
        });
  }

  void saveGraph() {
    const StateGraph& graph = sweep_.graph();
    saveItems(Section::Graph, 0, 0, bookmark_.visited, [&](StateId state, std::string& bytes) {
      if (!graph.knows(state)) return;
      putNumber(bytes, state);
      putNumber(bytes, graph.valuation(state));
      putNumber(bytes, graph.transitions(state).size());
      for (const auto [target, served] : graph.transitions(state)) {
        putNumber(bytes, target);
        putNumber(bytes, ~served);
      }
    });
  }

  Sweep& sweep_;
  Peers& peers_;
  const Bookmark& bookmark_;
  Glossary glossary_;
  std::optional<BlockWriter> file_;
};

}  // namespace

void saveCheckpoint(Sweep& sweep, Peers& peers, const std::string& path, const Facts& facts) {
  if (!sweep.options().resumable) throw std::logic_error("the search is not resumable");
  Saver(sweep, peers).save(path, facts);
}

}  // namespace kiln::explorer
