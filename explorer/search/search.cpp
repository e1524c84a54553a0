#include "explorer/search/search.hpp"

#include <algorithm>

#include "explorer/trace/tracer.hpp"
#include "rewriter/term/blob.hpp"

namespace kiln::explorer {
namespace {

Observation observationOf(const SearchOptions& options) {
  if (!options.pattern) return {};
  if (options.anyState) return {.atoms = {*options.pattern}};
  return {.finalPattern = options.pattern->rules};
}

/// To find the states that count is to find those in which "it does not count" is false.
Watch watchOf(const SearchOptions& options) {
  if (!options.anyState) return {};
  Formula formula;
  const std::uint32_t counts =
      formula.add(options.pattern ? Formula::Kind::Atom : Formula::Kind::True);
  formula.root = formula.add(Formula::Kind::Not, counts);
  return {formula};
}

}  // namespace

Search::Search(const Subject& subject, SearchOptions options)
    : options_(std::move(options)),
      model_(subject, observationOf(options_), options_.explore.reductions),
      exploration_(std::make_unique<Exploration>(model_, watchOf(options_), options_.explore)),
      judge_(model_.layout(), subject.definition.engine()),
      hosted_(model_),
      canonicaliser_(model_.layout(), model_.names(), {.dropsGarbage = !model_.observesGarbage()}) {
}

Search::~Search() = default;

void Search::run() {
  while (!exploration_->isDone() && !reachedBound() && !fault_) {
    exploration_->advance();
    collect();
  }
}

bool Search::isComplete() const { return exploration_->isDone() && !reachedDepth_ && !fault_; }

const std::vector<Finding>& Search::findings() {
  collect();
  return findings_;
}

const std::vector<Finding>& Search::finalStates() {
  collect();
  return finalStates_;
}

void Search::collect() {
  std::vector<std::pair<Sighting, Row>> sightings = exploration_->takeSightings();
  std::set<StateRef> finals;
  for (const auto& [sighting, row] : sightings) {
    if (sighting.kind == Sighting::Kind::Final) finals.insert(sighting.state);
  }
  for (auto& [sighting, row] : sightings) {
    const auto [kind, state, depth] = sighting;
    if (kind == Sighting::Kind::Fault && !fault_) fault_ = state;
    if (kind == Sighting::Kind::Cut) reachedDepth_ = true;
    if (kind == Sighting::Kind::Final) {
      const Finding finding = examine(state, std::move(row), true);
      if (!seenFinalStates_.insert(finding.slots).second) continue;
      finalStates_.push_back(finding);
      consider(finding);
    } else if (kind == Sighting::Kind::Flagged ||
               (kind == Sighting::Kind::Cut && options_.cutIsFinal)) {
      if (!reachedBound()) consider(examine(state, std::move(row), finals.contains(state)));
    }
  }
}

// Findings are in one form whatever the reductions, so that all of them give the same.
Finding Search::examine(StateRef state, Row slots, bool isFinal) {
  Finding finding{state, std::move(slots)};
  canonicaliser_.apply(finding.slots);
  if (isFinal) {
    loadRow(hosted_.machine, finding.slots);
    finding.outcome = judge_.judge(hosted_.machine);
  }
  return finding;
}

void Search::consider(const Finding& finding) {
  if (!options_.pattern) {
    if (!reachedBound() && seenFindings_.insert(finding.slots).second) findings_.push_back(finding);
    return;
  }
  loadRow(hosted_.machine, finding.slots);
  model_.match(hosted_.machine, options_.pattern->query, [&](const Match& match) {
    if (reachedBound()) return false;
    // What a name is called depends on the rest of the state, which is no part of a solution.
    Renaming renaming(model_.names());
    for (const Term value : match.values) renaming.addRoot(value);
    renaming.finish();
    Row key;
    for (const Term value : match.values) key.push_back(renaming.rename(value));
    if (seenFindings_.insert(std::move(key)).second) {
      findings_.emplace_back(finding).bindings = Row(match.values.begin(), match.values.end());
    }
    return true;
  });
}

Witness Search::witness(StateRef state) {
  if (!tracer_) tracer_ = std::make_unique<Tracer>(*exploration_);
  return replay(model_, judge_, tracer_->traceTo(state));
}

bool Search::RowLess::operator()(const Row& left, const Row& right) const {
  return std::ranges::lexicographical_compare(left, right, TermLess());
}

std::string capturedText(const CellLayout& layout, const Row& slots, Stream stream) {
  const std::optional<SlotId> slot = layout.streamSlot(stream);
  return slot && isBlob(slots[*slot]) ? std::string(blobBytes(slots[*slot])) : std::string();
}

}  // namespace kiln::explorer
