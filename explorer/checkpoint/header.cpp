#include "explorer/checkpoint/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace kiln::explorer {
namespace {

constexpr std::size_t kInitialRowWindow = std::size_t{1} << 14;
constexpr std::array kSavedCounts = {
    &Effort::transitions,    &Effort::steps,       &Effort::privateSteps,     &Effort::loopsCut,
    &Effort::entriesDropped, &Effort::reorderings, &Effort::threadsPostponed, &Effort::stepsPassed};

Fact cellsOf(const Model& model) {
  const CellLayout& layout = model.layout();
  std::string text;
  for (const SlotInfo& slot : layout.slots) putText(text, slot.cell ? layout[*slot.cell].name : "");
  return {"layout of cells", text};
}

/// These depend on the program too, so they are compared after it.
Facts storageOf(const Sweep& sweep) {
  const Reductions& on = sweep.model().reductions();
  std::string names;
  for (const auto& [isOn, name] : {std::pair{on.localSteps, "local steps"},
                                   {on.names, "names"},
                                   {on.garbage, "garbage"},
                                   {on.symmetry, "symmetry"},
                                   {on.partialOrder, "partial order"}}) {
    if (isOn) names += (names.empty() ? "" : ", ") + std::string(name);
  }
  std::string slots;
  for (const SlotId slot : sweep.store().varying()) putNumber(slots, slot);
  return {{"set of reductions", names.empty() ? "none" : names, true},
          {"set of cells that vary", slots}};
}

std::vector<SlotId> everySlot(const Model& model) {
  std::vector<SlotId> slots(model.initial().size());
  std::iota(slots.begin(), slots.end(), 0);
  return slots;
}

void requireSame(const Facts& saved, const Facts& own) {
  for (const Fact& fact : own) {
    const auto found = std::ranges::find(saved, fact.name, &Fact::name);
    if (found != saved.end() && found->value == fact.value) continue;
    const bool shows = fact.isLegible && found != saved.end();
    throw CheckpointError(
        fmt::format("it was made with another {}{}", fact.name, shows ? ": " + found->value : ""));
  }
}

}  // namespace

void putState(std::string& bytes, StateRef state) {
  putNumber(bytes, state.id);
  putNumber(bytes, state.rank);
}

StateRef takeState(ByteReader& bytes) {
  const auto id = static_cast<StateId>(bytes.numberBelow(kNoState));
  return {id, static_cast<Rank>(bytes.numberBelow(kMostRanks))};
}

Header Header::describe(Sweep& sweep, Rank parts, Facts facts, const Glossary& glossary) {
  const Model& model = sweep.model();
  facts.push_back(cellsOf(model));
  for (Fact& fact : storageOf(sweep)) facts.push_back(std::move(fact));
  Header header{.facts = std::move(facts),
                .representation = representationOf(model),
                .parts = parts,
                .depth = sweep.bookmark().levelEnds.size() - 1,
                .hasGraph = sweep.options().keepsGraph,
                .effort = sweep.bookmark().effort};
  const std::vector<SlotId> slots = everySlot(model);
  RowWriter({&model.definition().signature(), slots, &glossary}, kInitialRowWindow)
      .write(model.initial(), {}, header.initialRow);
  return header;
}

std::string Header::write() const {
  std::string bytes;
  putNumber(bytes, facts.size());
  for (const Fact& fact : facts) {
    putText(bytes, fact.name);
    putText(bytes, fact.value);
  }
  putText(bytes, representation);
  putText(bytes, initialRow);
  putNumber(bytes, parts);
  putNumber(bytes, depth);
  putNumber(bytes, hasGraph);
  for (const auto count : kSavedCounts) putNumber(bytes, effort.*count);
  return bytes;
}

Header Header::read(std::string_view block) {
  ByteReader bytes(block);
  Header header;
  for (std::uint64_t count = bytes.number(); count != 0; --count) {
    header.facts.push_back({std::string(bytes.text()), std::string(bytes.text())});
  }
  header.representation = bytes.text();
  header.initialRow = bytes.text();
  header.parts = static_cast<Rank>(bytes.numberBelow(kMostRanks + 1));
  header.depth = bytes.number();
  header.hasGraph = bytes.number() != 0;
  for (const auto count : kSavedCounts) header.effort.*count = bytes.number();
  return header;
}

void Header::requireFit(Sweep& sweep, const Facts& given, const Glossary& glossary) const {
  const Model& model = sweep.model();
  requireSame(facts, given);
  requireSame(facts, {cellsOf(model)});

  const std::vector<SlotId> slots = everySlot(model);
  Row saved(slots.size());
  ByteReader bytes(initialRow);
  RowReader({&model.definition().signature(), slots, &glossary}).read(bytes, sweep.codec(), saved);
  if (!std::ranges::equal(saved, model.initial(), TermEqual())) {
    throw CheckpointError("it was made with another program");
  }
  requireSame(facts, storageOf(sweep));
  if (sweep.options().keepsGraph && !hasGraph) {
    throw CheckpointError("it does not hold the transitions, which a drawing of the graph needs");
  }
}

}  // namespace kiln::explorer
