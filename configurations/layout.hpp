// The cells of a configuration, and the slots that hold them.
//
// The term of a cell is a flat record, `Cell::symbol` over the cell's *fields*. A leaf has one
// field, its content. Any other cell has, for each child in turn, that child's fields, or a single
// field for all its instances if the child is optional or repeated.
//
// The machine's slots are the fields of the root, then those of one thread: the *focus*.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rewriter/system/system.hpp"

namespace kiln {

using CellId = std::uint32_t;

/// The cell that holds the declared ones. Nobody prints its tags.
constexpr CellId kRootCell = 0;

/// How many instances a cell has, and so what its parent's field for it holds.
enum class Multiplicity : std::uint8_t {
  One,
  Optional,  ///< The cell's term, or `CellLayout::none`.
  Bag,       ///< An ACU term under `Cell::join`, whose unit is `Cell::empty`.
  Set,
  List,
  Map,      ///< From the first field of each instance to the instance.
  Threads,  ///< A Map from a hidden number to the instance.
};

/// The slot of an output stream holds a String: the text that the host has captured so far.
/// The slot of the input stream holds an Int: how far the program has read.
enum class Stream : std::uint8_t { None, Input, Output, Error };

struct Cell {
  std::string name;
  CellId parent = kRootCell;
  std::vector<CellId> children;
  Multiplicity multiplicity = Multiplicity::One;
  SortId content = sorts::kK;  ///< Of a leaf.
  Stream stream = Stream::None;
  bool readsLines = false;
  bool heap = false;
  bool exit = false;

  SymbolId symbol = symbols::kAbsent;
  /// Over the same fields as `symbol`, with `CellLayout::none` for the children that it lacks.
  SymbolId fragment = symbols::kAbsent;
  SymbolId join = symbols::kAbsent;
  SymbolId empty = symbols::kAbsent;
  std::uint32_t fieldCount = 1;
  /// Where this cell starts among its parent's fields.
  std::uint32_t offset = 0;

  bool isLeaf() const { return children.empty(); }
  /// How many of its parent's fields it takes.
  std::uint32_t width() const { return multiplicity == Multiplicity::One ? fieldCount : 1; }
  bool isRepeated() const { return multiplicity > Multiplicity::Optional; }
};

/// The slots of a configuration whose `<k>` is within a repeated cell.
///
/// Hidden numbers are small Ints, which no rule can see: threads may be renumbered at will, if
/// `nextId` stays above them all.
struct ThreadSlots {
  CellId cell = kRootCell;
  SlotId others = 0;  ///< A Map from hidden number to term, of every thread but the focus.
  SlotId nextId = 0;
  /// The number of the focus. It and the fields are `kAbsent` when there is no focus.
  SlotId id = 0;
  SlotId firstField = 0;
  std::uint32_t fieldCount = 0;

  bool isField(SlotId slot) const { return slot >= firstField && slot < firstField + fieldCount; }
  /// Whether the slot belongs to the focus: a field, or its number.
  bool owns(SlotId slot) const { return slot == id || isField(slot); }
};

struct SlotInfo {
  /// The leaf, or the optional or repeated cell, that the slot holds; none for bookkeeping.
  std::optional<CellId> cell;
  SortId sort = sorts::kK;
};

/// The constructors with which K shows its stream cells.
struct StreamSymbols {
  SymbolId buffer = symbols::kAbsent;
  SymbolId input = symbols::kAbsent;
  SymbolId output = symbols::kAbsent;
};

struct CellLayout {
  std::vector<Cell> cells;  ///< A parent comes before its children.
  std::vector<SlotInfo> slots;
  std::optional<ThreadSlots> threads;
  std::optional<CellId> controlCell;  ///< `<k>`.
  /// An Int, from which the fresh values that are not names come.
  SlotId counter = 0;
  /// A constant of every sort of field that may be missing.
  SymbolId none = symbols::kAbsent;
  std::optional<SortId> resultSort;  ///< KResult.
  /// A Bool function of one K that tells results, where their sort alone does not.
  std::optional<SymbolId> resultTest;
  StreamSymbols streamSymbols;

  const Cell& operator[](CellId id) const { return cells[id]; }
  std::optional<CellId> findCell(std::string_view name) const;
  /// The cell whose `symbol` or `fragment` this is.
  std::optional<CellId> cellOf(SymbolId symbol) const;
  /// The slot of a leaf or of an optional or repeated cell, unless it lies within a field.
  std::optional<SlotId> slotOf(CellId cell) const;
  std::optional<SlotId> streamSlot(Stream stream) const;
  std::optional<SlotId> exitSlot() const;
  /// The slots of the `heap` cells. Each holds a Map whose keys are names.
  std::vector<SlotId> heapSlots() const;
  /// The slot of `<k>`, unless it lies within a field.
  std::optional<SlotId> controlSlot() const;
  /// Whether the step belongs to a thread, and so applies only when there is a focus.
  bool needsFocus(const Rule& step) const;
  /// Whether the step looks at all the threads at once, and so applies only when there is no focus.
  bool needsNoFocus(const Rule& step) const;
};

/// Given the cells' names, children and attributes, works out the fields and the slots and adds the
/// cells' sorts and symbols to the signature. The control cell is found by its name. A repeated
/// cell around it becomes `Threads`, unless it is a List or another such cell is around or within
/// it.
CellLayout layOutCells(std::vector<Cell> cells, Signature& signature,
                       std::string_view controlName = "k");

}  // namespace kiln
