// Works out a layout: the fields of each cell, its sorts and symbols, and the slots.
#include <cctype>

#include "configurations/layout.hpp"

namespace kiln {
namespace {

/// K's name for the sort of a cell: `<next-loc>` is a `NextLocCell`.
std::string sortName(const Cell& cell) {
  std::string name;
  bool startsWord = true;
  for (const unsigned char letter : cell.name) {
    if (letter != '-') name += static_cast<char>(startsWord ? std::toupper(letter) : letter);
    startsWord = letter == '-';
  }
  return name + "Cell";
}

class LayoutBuilder {
 public:
  LayoutBuilder(std::vector<Cell> cells, Signature& signature)
      : layout_{.cells = std::move(cells)}, signature_(signature), fields_(layout_.cells.size()) {}

  CellLayout build(std::string_view controlName) && {
    layout_.controlCell = layout_.findCell(controlName);
    const std::optional<CellId> thread = findThreadCell();
    if (thread) layout_.cells[*thread].multiplicity = Multiplicity::Threads;
    noneSort_ = signature_.addSort("#NoCell");
    layout_.none = signature_.addSymbol({.name = "#noCell", .sort = noneSort_});
    for (auto id = static_cast<CellId>(layout_.cells.size()); id-- > 0;) declare(id);

    layout_.slots = fields_[kRootCell];
    if (thread) addThreadSlots(*thread);
    layout_.counter = addIntSlot();
    signature_.close();
    return std::move(layout_);
  }

 private:
  std::optional<CellId> findThreadCell() const {
    std::optional<CellId> found;
    for (CellId id = layout_.controlCell.value_or(kRootCell); id != kRootCell;
         id = layout_[id].parent) {
      const Cell& cell = layout_[id];
      if (cell.multiplicity == Multiplicity::One) continue;
      if (found || !cell.isRepeated() || cell.multiplicity == Multiplicity::List) return {};
      found = id;
    }
    return found;
  }

  /// Its children are declared already.
  void declare(CellId id) {
    Cell& cell = layout_.cells[id];
    std::vector<SlotInfo>& fields = fields_[id];
    if (cell.isLeaf()) fields.push_back({id, contentSort(cell)});
    for (const CellId child : cell.children) {
      layout_.cells[child].offset = static_cast<std::uint32_t>(fields.size());
      if (layout_[child].multiplicity == Multiplicity::One) {
        fields.insert(fields.end(), fields_[child].begin(), fields_[child].end());
      } else {
        fields.push_back({child, declareInstances(layout_.cells[child])});
      }
    }
    cell.fieldCount = static_cast<std::uint32_t>(fields.size());

    Symbol symbol{.name = "<" + cell.name + ">", .sort = signature_.addSort(sortName(cell))};
    for (const SlotInfo& field : fields) symbol.arguments.push_back(field.sort);
    cell.symbol = signature_.addSymbol(symbol);
    if (cell.isLeaf()) return;
    cell.fragment = signature_.addSymbol({.name = symbol.name + "-fragment",
                                          .sort = signature_.addSort(sortName(cell) + "Fragment"),
                                          .arguments = std::vector(fields.size(), sorts::kK)});
  }

  static SortId contentSort(const Cell& leaf) {
    if (leaf.stream == Stream::None) return leaf.content;
    return leaf.stream == Stream::Input ? sorts::kInt : sorts::kString;
  }

  /// Returns the sort of the field that holds the instances of an optional or repeated cell.
  SortId declareInstances(Cell& cell) {
    switch (cell.multiplicity) {
      case Multiplicity::Optional:
        return declareOptional(cell);
      case Multiplicity::Set:
        return sorts::kSet;
      case Multiplicity::List:
        return sorts::kList;
      case Multiplicity::Bag:
        return declareBag(cell);
      default:
        return sorts::kMap;
    }
  }

  SortId declareOptional(const Cell& cell) {
    const SortId sort = signature_.addSort(sortName(cell) + "Opt");
    signature_.addSubsort(signature_[cell.symbol].sort, sort);
    signature_.addSubsort(noneSort_, sort);
    return sort;
  }

  SortId declareBag(Cell& cell) {
    const std::string name = sortName(cell) + "Bag";
    const SortId sort = signature_.addSort(name);
    signature_.addSubsort(signature_[cell.symbol].sort, sort);
    cell.empty = signature_.addSymbol({.name = "." + name, .sort = sort});
    cell.join = signature_.addSymbol({.name = "_" + name + "_",
                                      .sort = sort,
                                      .arguments = {sort, sort},
                                      .theory = Theory::AC,
                                      .unit = cell.empty});
    return sort;
  }

  void addThreadSlots(CellId thread) {
    ThreadSlots slots{.cell = thread,
                      .others = *layout_.slotOf(thread),
                      .firstField = static_cast<SlotId>(layout_.slots.size()),
                      .fieldCount = layout_[thread].fieldCount};
    layout_.slots.insert(layout_.slots.end(), fields_[thread].begin(), fields_[thread].end());
    slots.id = addIntSlot();
    slots.nextId = addIntSlot();
    layout_.threads = slots;
  }

  SlotId addIntSlot() {
    layout_.slots.push_back({.sort = sorts::kInt});
    return static_cast<SlotId>(layout_.slots.size() - 1);
  }

  CellLayout layout_;
  Signature& signature_;
  std::vector<std::vector<SlotInfo>> fields_;  ///< Of each cell.
  SortId noneSort_ = 0;
};

}  // namespace

CellLayout layOutCells(std::vector<Cell> cells, Signature& signature,
                       std::string_view controlName) {
  return LayoutBuilder(std::move(cells), signature).build(controlName);
}

}  // namespace kiln
