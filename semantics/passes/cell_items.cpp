#include "semantics/passes/cell_items.hpp"

namespace kiln {
namespace {

void addItems(const DefinitionTables& tables, const Ast& tree, Side side,
              std::vector<CellItem>& items) {
  checkStack();
  if (tree.kind == AstKind::Rewrite) {
    addItems(tables, tree.children[side == Side::Left ? 0 : 1], side, items);
  } else if (tree.kind == AstKind::Cells || tree.kind == AstKind::Sequence) {
    for (const Ast& child : tree.children) addItems(tables, child, side, items);
  } else {
    items.push_back(classifyItem(tables, tree));
  }
}

}  // namespace

CellId cellNamed(const DefinitionTables& tables, const Ast& cell) {
  if (const auto id = tables.layout.findCell(cell.text)) return *id;
  std::vector<std::string_view> names;
  for (const Cell& each : tables.layout.cells) names.push_back(each.name);
  fail(tables.sources, cell.span, "the configuration has no cell <" + cell.text + ">",
       suggest(cell.text, names));
}

CellItem classifyItem(const DefinitionTables& tables, const Ast& tree) {
  using enum CellItem::Role;
  const Ast& head = leftHead(tree);
  if (head.kind == AstKind::Cell || head.kind == AstKind::CellInitializer) {
    return {&tree, Instance, cellNamed(tables, head)};
  }
  for (const CellSyntax& syntax : tables.syntax.cells) {
    if (head.sort != syntax.sort && head.sort != syntax.collection && head.sort != syntax.fragment)
      continue;
    const auto cell = tables.layout.findCell(syntax.name);
    if (!cell) continue;
    if (head.sort == syntax.sort) return {&tree, Instance, cell};
    return {&tree, head.sort == syntax.collection ? Collection : Fragment, cell};
  }
  return {&tree, Fragment, std::nullopt};
}

std::vector<CellItem> cellItems(const DefinitionTables& tables, const Ast& cells, Side side) {
  std::vector<CellItem> items;
  addItems(tables, cells, side, items);
  return items;
}

}  // namespace kiln
