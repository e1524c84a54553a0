#include <fmt/core.h>

#include <map>

#include "explorer/checkpoint/block_file.hpp"
#include "explorer/checkpoint/checkpoint.hpp"
#include "explorer/checkpoint/header.hpp"

namespace kiln::explorer {
namespace {

/// What the states of one part are called now. On as many ranks as before, and in the same build,
/// they are called what they were, and that takes no memory.
class Renumbering {
 public:
  explicit Renumbering(Rank part) : part_(part) {}

  void add(StateRef state) {
    if (others_.empty() && state == StateRef{unchanged_, part_}) {
      ++unchanged_;
    } else {
      others_.push_back(state);
    }
  }
  StateRef operator[](std::uint64_t former) const {
    if (former < unchanged_) return {static_cast<StateId>(former), part_};
    if (former - unchanged_ >= others_.size()) failAsDamaged();
    return others_[former - unchanged_];
  }

 private:
  Rank part_;
  StateId unchanged_ = 0;
  std::deque<StateRef> others_;
};

/// Rank 0 deals out the blocks, and those of one part all go to one rank.
class Restorer {
 public:
  Restorer(Sweep& sweep, Peers& peers)
      : sweep_(sweep),
        peers_(peers),
        model_(sweep.model()),
        glossary_(model_.definition().signature()),
        canonicaliser_(model_.layout(), model_.names(), model_.storedForm()) {}

  void restore(const std::string& path, const Facts& facts) {
    readHeader(path, facts);
    for (Parcels hand = deal(); peers_.trade(hand); hand = deal()) {
      if (sweep_.options().onProgress) sweep_.options().onProgress(sweep_.progress());
      ByteReader bytes(hand[0]);
      const std::uint64_t section = bytes.number();
      const std::uint64_t stage = bytes.number();
      Part* part = bytes.atEnd() ? nullptr : &partAt(bytes.number());
      readBlock(section, stage, part, bytes);
    }
    endStagesBefore(header_.depth + 2);
    Bookmark bookmark{std::move(stageEnds_), 0, header_.effort, sweep_.sightings().size()};
    bookmark.visited = bookmark.levelEnds[header_.depth];
    bookmark.levelEnds.erase(bookmark.levelEnds.end() - 2);
    sweep_.resume(std::move(bookmark), converts_);
  }

 private:
  struct Part {
    RowReader reader;
    Renumbering numbers;
  };

  void readHeader(const std::string& path, const Facts& facts) {
    Parcels parcels(peers_.size());
    if (peers_.leads()) {
      parcels.assign(peers_.size(), file_.emplace(path).next());
      Header::read(parcels[0]).requireFit(sweep_, facts, glossary_);
      pending_ = file_->next();
    }
    peers_.trade(parcels);
    header_ = Header::read(parcels[0]);
    converts_ = header_.representation != representationOf(model_);
  }

  /// Every rank is told the section and the stage, and gets at most one of their blocks.
  Parcels deal() {
    Parcels hand(peers_.size());
    if (pending_.empty()) return hand;
    ByteReader first(pending_);
    first.number();
    first.number();
    const std::string label = pending_.substr(0, pending_.size() - first.rest().size());
    hand.assign(peers_.size(), label);
    while (pending_.starts_with(label)) {
      const std::uint64_t part =
          ByteReader(std::string_view(pending_).substr(label.size())).number();
      std::string& parcel = hand[part % peers_.size()];
      if (parcel != label) break;
      parcel = std::exchange(pending_, file_->next());
    }
    return hand;
  }

  Part& partAt(std::uint64_t number) {
    if (number >= header_.parts) failAsDamaged();
    const auto rank = static_cast<Rank>(number);
    if (const auto found = parts_.find(rank); found != parts_.end()) return found->second;
    const RowFormat format{&model_.definition().signature(), sweep_.store().varying(), &glossary_};
    return parts_.emplace(rank, Part{RowReader(format), Renumbering(rank)}).first->second;
  }

  void readBlock(std::uint64_t section, std::uint64_t stage, Part* part, ByteReader& bytes) {
    if (section > static_cast<unsigned>(Section::Graph)) failAsDamaged();
    switch (static_cast<Section>(section)) {
      case Section::States:
        return readStates(stage, part, bytes);
      case Section::Postponements:
        return readPostponements(part, bytes);
      case Section::Sightings:
        return readSightings(bytes);
      case Section::Graph:
        if (sweep_.options().keepsGraph) readGraph(part, bytes);
    }
  }

  void readStates(std::uint64_t stage, Part* part, ByteReader& bytes) {
    requireWithinLimit(stage);
    endStagesBefore(stage);
    std::vector<Row> rows;
    std::vector<StateRef> parents;
    while (!bytes.atEnd()) {
      Row& row = rows.emplace_back(sweep_.codec().blankRow());
      parents.push_back(part->reader.read(bytes, sweep_.codec(), row));
      if (converts_) convert(row);
    }
    renumber(parents);
    for (const StateRef state : sweep_.adopt(rows, parents)) part->numbers.add(state);
    restored_ = static_cast<StateId>(sweep_.store().size());
  }

  /// To the equivalent state that this build would have stored.
  void convert(Row& row) {
    const auto& threads = model_.layout().threads;
    canonicaliser_.apply(row, threads ? row[threads->nextId]->smallValue() : 0);
  }

  void requireWithinLimit(std::uint64_t stage) const {
    const std::uint64_t depth = header_.depth;
    if (stage < stageEnds_.size() || stage > depth + 2) failAsDamaged();
    const std::uint64_t reach = stage < depth || stage == depth + 1 ? depth : depth + 1;
    const std::optional<std::uint64_t>& limit = sweep_.options().depth;
    if (limit && reach > *limit) {
      throw CheckpointError(fmt::format("it has gone beyond the depth of {}", *limit));
    }
  }

  void endStagesBefore(std::uint64_t stage) {
    if (stage > stageEnds_.size()) stageEnds_.resize(stage, restored_);
  }

  void readPostponements(Part* part, ByteReader& bytes) {
    std::vector<StateRef> states;
    std::vector<StateRef> successors;
    while (!bytes.atEnd()) {
      states.push_back(part->numbers[bytes.number()]);
      successors.push_back(takeState(bytes));
    }
    renumber(successors);
    Parcels parcels(peers_.size());
    for (std::size_t index = 0; index < states.size(); ++index) {
      putNumber(parcels[states[index].rank], states[index].id);
      putState(parcels[states[index].rank], successors[index]);
    }
    peers_.trade(parcels);
    for (const std::string& parcel : parcels) {
      for (ByteReader rest(parcel); !rest.atEnd();) {
        const auto state = static_cast<StateId>(rest.number());
        sweep_.postponements().setOnwards(state, takeState(rest));
      }
    }
  }

  /// They are all in part 0, and so come to rank 0.
  void readSightings(ByteReader& bytes) {
    std::vector<Sighting> sightings;
    std::vector<StateRef> states;
    while (!bytes.atEnd()) {
      const Sighting::Kind kind = kSavedKinds[bytes.numberBelow(kSavedKinds.size())];
      states.push_back(takeState(bytes));
      sightings.push_back({kind, {}, bytes.number()});
    }
    renumber(states);
    for (std::size_t index = 0; index < states.size(); ++index) {
      sweep_.sightings().emplace_back(sightings[index]).state = states[index];
    }
  }

  /// Only a rank on its own writes or reads one.
  void readGraph(Part* part, ByteReader& bytes) {
    StateGraph::Fragment fragment;
    std::vector<Transition> transitions;
    while (!bytes.atEnd()) {
      const StateId state = part->numbers[bytes.number()].id;
      const Valuation valuation = bytes.number();
      transitions.clear();
      for (std::uint64_t count = bytes.number(); count != 0; --count) {
        transitions.push_back({part->numbers[bytes.number()].id, ~bytes.number()});
      }
      fragment.add(state, valuation, transitions);
    }
    sweep_.graph().merge(fragment);
  }

  /// Asks the ranks that read these states what they are called now.
  void renumber(std::span<StateRef> states) {
    Parcels questions(peers_.size());
    for (const StateRef state : states) {
      if (state.exists()) putState(questions[state.rank % peers_.size()], state);
    }
    peers_.trade(questions);
    Parcels answers(peers_.size());
    for (Rank rank = 0; rank < peers_.size(); ++rank) {
      for (ByteReader rest(questions[rank]); !rest.atEnd();) {
        const StateRef former = takeState(rest);
        putState(answers[rank], partAt(former.rank).numbers[former.id]);
      }
    }
    peers_.trade(answers);
    std::vector<ByteReader> rests(answers.begin(), answers.end());
    for (StateRef& state : states) {
      if (state.exists()) state = takeState(rests[state.rank % peers_.size()]);
    }
  }

  Sweep& sweep_;
  Peers& peers_;
  const Model& model_;
  Glossary glossary_;
  Canonicaliser canonicaliser_;
  std::optional<BlockReader> file_;
  std::string pending_;  ///< The next block to deal.
  Header header_;
  bool converts_ = false;
  std::map<Rank, Part> parts_;
  StateId restored_ = 0;
  std::vector<StateId> stageEnds_;
};

}  // namespace

void restoreCheckpoint(Sweep& sweep, Peers& peers, const std::string& path, const Facts& facts) {
  Restorer(sweep, peers).restore(path, facts);
}

}  // namespace kiln::explorer
