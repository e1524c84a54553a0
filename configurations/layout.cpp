#include "configurations/layout.hpp"

#include <algorithm>

namespace kiln {
namespace {

const Pattern* readOf(const Rule& rule, SlotId slot) {
  const auto read = std::ranges::find(rule.reads, slot, &SlotPattern::slot);
  return read == rule.reads.end() ? nullptr : &read->pattern;
}

template <typename Predicate>
std::optional<CellId> findCellIf(const std::vector<Cell>& cells, Predicate wanted) {
  const auto found = std::ranges::find_if(cells, wanted);
  if (found == cells.end()) return std::nullopt;
  return static_cast<CellId>(found - cells.begin());
}

}  // namespace

std::optional<CellId> CellLayout::findCell(std::string_view name) const {
  return findCellIf(cells, [name](const Cell& cell) { return cell.name == name; });
}

std::optional<CellId> CellLayout::cellOf(SymbolId symbol) const {
  if (symbol == symbols::kAbsent) return std::nullopt;
  return findCellIf(cells, [symbol](const Cell& cell) {
    return cell.symbol == symbol || cell.fragment == symbol;
  });
}

std::optional<SlotId> CellLayout::slotOf(CellId cell) const {
  const auto found = std::ranges::find(slots, std::optional(cell), &SlotInfo::cell);
  if (found == slots.end()) return std::nullopt;
  return static_cast<SlotId>(found - slots.begin());
}

std::optional<SlotId> CellLayout::streamSlot(Stream stream) const {
  const auto cell = findCellIf(cells, [stream](const Cell& each) { return each.stream == stream; });
  return cell ? slotOf(*cell) : std::nullopt;
}

std::optional<SlotId> CellLayout::exitSlot() const {
  const auto cell = findCellIf(cells, [](const Cell& each) { return each.exit; });
  return cell ? slotOf(*cell) : std::nullopt;
}

std::vector<SlotId> CellLayout::heapSlots() const {
  std::vector<SlotId> heaps;
  for (SlotId slot = 0; slot < slots.size(); ++slot) {
    if (slots[slot].cell && cells[*slots[slot].cell].heap) heaps.push_back(slot);
  }
  return heaps;
}

std::optional<SlotId> CellLayout::controlSlot() const {
  if (!controlCell) return std::nullopt;
  // A `<k>` that is itself the thread has two slots, of which `slotOf` finds the Map.
  if (threads && threads->cell == *controlCell) return threads->firstField;
  return cells[*controlCell].multiplicity == Multiplicity::One ? slotOf(*controlCell)
                                                               : std::nullopt;
}

bool CellLayout::needsFocus(const Rule& step) const {
  return threads && !needsNoFocus(step) &&
         std::ranges::any_of(step.reads,
                             [this](const auto& read) { return threads->owns(read.slot); });
}

bool CellLayout::needsNoFocus(const Rule& step) const {
  const Pattern* number = threads ? readOf(step, threads->id) : nullptr;
  return number != nullptr && *number == Pattern::apply(symbols::kAbsent);
}

}  // namespace kiln
