// From cells, with their context completed, to patterns for their fields.
//
// `...` is a variable for each field that it hides, the same on both sides; in a new cell it is the
// initial value. A variable that stands among cells is *spread*: it is short for a cell or a
// fragment over a variable for each field.
#pragma once

#include <set>

#include "semantics/passes/cell_items.hpp"
#include "semantics/passes/streams.hpp"

namespace kiln {

class CellLowering {
 public:
  using Fields = std::vector<Pattern>;

  explicit CellLowering(RuleLowering& lowering)
      : lowering_(lowering), words_(lowering.words), layout_(words_.layout()), streams_(lowering) {}

  /// Finds the variables to spread. Call it on each tree of the rule before lowering any.
  void survey(const Ast& tree);
  /// New variables in the shape of the variable with this name, if it is spread.
  std::optional<Pattern> spread(const std::string& name);

  /// The fields of a Cell.
  Fields fields(const Ast& tree, Side side);
  /// Cells that stand as an argument or a value.
  Pattern term(const Ast& tree, Side side);
  Fields initialFields(CellId cell, Span span);

 private:
  struct Shape {
    CellId cell = kRootCell;
    bool isFragment = false;
    std::set<CellId> excluded;  ///< The children that some occurrence of a fragment has beside it.
  };
  /// The items of one parent on one side.
  struct Content {
    const Ast* tree = nullptr;
    CellId cell = kRootCell;
    Side side = Side::Left;
    std::vector<CellItem> items;
    const Ast* fragment = nullptr;
    Fields fragmentFields;
  };

  // cell_lowering.cpp
  Content contentOf(const Ast& tree, CellId cell, const Ast& cells, Side side);
  Fields childFields(const Content& content, CellId child);
  Fields hiddenFields(const Content& content, CellId child);
  std::optional<Fields> fragmentPart(const Content& content, CellId child) const;
  Pattern repeatedField(const Content& content, CellId child);
  Fields itemFields(const Ast& item, CellId cell, SymbolId symbol, Side side);
  Pattern leafField(const Ast& tree, CellId cell, Side side);
  Pattern frame(const Ast& tree, std::uint32_t key, SortId sort, Side side);
  Pattern fragmentTerm(const Ast& tree, Side side);

  // cell_instances.cpp
  void surveyItems(const Ast& tree, Side side);
  Pattern instance(CellId cell, Fields fields, const Ast* tree, Side side, Span span);
  Pattern threadNumber(const Ast* tree, Side side, Span span);
  Pattern noInstance(CellId cell) const;
  Fields initialPart(CellId child, Span span);
  Fields initializerFields(const Ast& tree, CellId cell);
  bool startsPresent(CellId cell) const;
  SortId fieldSort(CellId cell, std::uint32_t field) const;

  RuleLowering& lowering_;
  const Vocabulary& words_;
  const CellLayout& layout_;
  StreamLowering streams_;
  std::map<std::string, Shape> shapes_;
  std::map<std::pair<const Ast*, std::uint32_t>, Pattern> frames_;
  std::set<const Ast*> replaced_;  ///< The nodes on the left of a rewrite.
  std::map<const Ast*, Pattern> threadNumbers_;
  std::deque<Pattern> spareNumbers_;  ///< Of replaced threads, for those that take their places.
};

}  // namespace kiln
