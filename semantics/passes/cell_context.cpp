#include "semantics/passes/cell_context.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "semantics/passes/cell_items.hpp"

namespace kiln {
namespace {

/// Completes the cells directly written within one cell, the deepest first.
class ContextInference {
 public:
  ContextInference(const DefinitionTables& tables, CellId outer)
      : tables_(tables), layout_(tables.layout), outer_(outer) {}

  void complete(Ast& content) {
    const Span span = content.span;
    add(std::move(content));
    // A parent's number is below its children's.
    while (!placed_.empty()) {
      const CellId deepest = std::ranges::max_element(placed_, {}, &Placed::parent)->parent;
      if (deepest == outer_) break;
      wrap(deepest);
    }
    content = cellsTree({}, span);
    for (Placed& each : placed_) content.children.push_back(std::move(each.tree));
  }

 private:
  struct Placed {
    Ast tree;
    CellId parent = kRootCell;  ///< The cell that it belongs directly within.
  };
  /// The cells, of those that occur at most once in their parent, that a tree has on each side.
  using Occupied = std::set<std::pair<CellId, Side>>;

  CellId parentOf(const CellItem& item) const {
    if (!item.cell) return outer_;
    if (item.cell == kRootCell && item.role == CellItem::Role::Instance) {
      fail(tables_.sources, item.tree->span, "<generatedTop> can only be around the whole rule",
           "write the rewrites within it");
    }
    const CellId parent =
        item.role == CellItem::Role::Fragment ? *item.cell : layout_[*item.cell].parent;
    CellId ancestor = parent;
    while (ancestor != outer_ && ancestor != kRootCell) ancestor = layout_[ancestor].parent;
    if (ancestor != outer_) {
      fail(tables_.sources, item.tree->span,
           fmt::format("<{}> is not within <{}> in the configuration", layout_[*item.cell].name,
                       layout_[outer_].name));
    }
    return parent;
  }

  /// A rewrite of cells that have different parents becomes a rewrite for each parent.
  void add(Ast tree) {
    checkStack();
    if (tree.kind == AstKind::Cells) {
      for (Ast& child : tree.children) add(std::move(child));
      return;
    }
    std::map<CellId, std::array<std::vector<Ast>, 2>> sides;
    for (const Side side : {Side::Left, Side::Right}) {
      for (const CellItem& item : cellItems(tables_, tree, side)) {
        auto& both = sides[parentOf(item)];
        if (tree.kind == AstKind::Rewrite) both[side == Side::Left ? 0 : 1].push_back(*item.tree);
      }
    }
    if (sides.size() == 1) return placed_.push_back({std::move(tree), sides.begin()->first});
    for (auto& [parent, both] : sides) {
      placed_.push_back({rewriteTree(cellsTree(std::move(both[0]), tree.span),
                                     cellsTree(std::move(both[1]), tree.span)),
                         parent});
    }
  }

  Occupied occupied(const Ast& tree) const {
    Occupied cells;
    for (const Side side : {Side::Left, Side::Right}) {
      for (const CellItem& item : cellItems(tables_, tree, side)) {
        if (item.role == CellItem::Role::Instance && !layout_[*item.cell].isRepeated()) {
          cells.emplace(*item.cell, side);
        }
      }
    }
    return cells;
  }

  /// Whether the trees go into one instance of the parent. If not, each has its own.
  bool fitTogether(CellId parent, const std::vector<Ast>& trees) const {
    std::map<std::pair<CellId, Side>, std::size_t> counts;
    for (const Ast& tree : trees) {
      for (const auto& cell : occupied(tree)) ++counts[cell];
    }
    const auto most =
        std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
    if (most == counts.end() || most->second == 1) return true;

    const std::string& twice = layout_[most->first.first].name;
    CellId repeated = parent;
    while (repeated != outer_ && !layout_[repeated].isRepeated())
      repeated = layout_[repeated].parent;
    if (repeated == outer_) {
      fail(tables_.sources, trees.back().span,
           fmt::format("the rule needs <{}> twice, but there is only one", twice));
    }
    if (most->second != trees.size()) {
      const std::string& name = layout_[repeated].name;
      fail(
          tables_.sources, trees.back().span,
          fmt::format("with <{}> named twice, it is unclear which cells share a <{}>", twice, name),
          fmt::format("put <{0}>... ...</{0}> around the cells of each", name));
    }
    return false;
  }

  Ast open(CellId parent, std::vector<Ast> trees) const {
    const Span span = trees[0].span;
    Ast cell = openCellTree(layout_[parent].name, cellsTree(std::move(trees), span));
    cell.dotsBefore = true;
    return cell;
  }

  /// `.Bag => <k> S </k>` can only mean a new instance of what holds the <k>; likewise the reverse.
  Ast wrapAlone(CellId parent, Ast tree) const {
    const Occupied cells = occupied(tree);
    const bool needsParent = std::ranges::any_of(cells, [&](const auto& cell) {
      return layout_[cell.first].multiplicity == Multiplicity::One;
    });
    for (std::size_t side = 0; tree.kind == AstKind::Rewrite && needsParent && side < 2; ++side) {
      if (!cellItems(tables_, tree.children[1 - side], Side::Left).empty()) continue;
      tree.children[side] = open(parent, {std::move(tree.children[side])});
      return tree;
    }
    return open(parent, {std::move(tree)});
  }

  void wrap(CellId parent) {
    const auto isInside = [parent](const Placed& each) { return each.parent == parent; };
    auto position = std::ranges::find_if(placed_, isInside) - placed_.begin();
    std::vector<Ast> trees;
    for (Placed& each : placed_) {
      if (isInside(each)) trees.push_back(std::move(each.tree));
    }
    std::erase_if(placed_, isInside);
    const auto place = [&](Ast tree) {
      placed_.insert(placed_.begin() + position++, {std::move(tree), layout_[parent].parent});
    };
    if (trees.size() > 1 && fitTogether(parent, trees))
      return place(open(parent, std::move(trees)));
    for (Ast& tree : trees) place(wrapAlone(parent, std::move(tree)));
  }

  const DefinitionTables& tables_;
  const CellLayout& layout_;
  CellId outer_;
  std::vector<Placed> placed_;
};

}  // namespace

void completeCells(const DefinitionTables& tables, Ast& tree) {
  forEachNode(tree, [&](Ast& node) {
    if (node.kind != AstKind::Cell) return;
    const CellId cell = cellNamed(tables, node);
    if (!tables.layout[cell].isLeaf()) ContextInference(tables, cell).complete(node.children[0]);
  });
}

Ast withinRoot(const DefinitionTables& tables, Ast body) {
  const CellLayout& layout = tables.layout;
  if (body.kind == AstKind::Cell && body.text == layout[kRootCell].name) return body;
  if (!isCellular(body)) {
    if (!layout.controlCell) {
      fail(tables.sources, body.span, "this applies at the top of <k>, but there is no such cell",
           "name the cell in which it applies, or declare the production a `function`");
    }
    body = openCellTree(layout[*layout.controlCell].name, std::move(body));
  }
  Ast root = openCellTree(layout[kRootCell].name, std::move(body));
  root.dotsBefore = true;
  return root;
}

}  // namespace kiln
