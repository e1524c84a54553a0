// The writer's part for cells, which have a layout in place of productions.
#include <algorithm>

#include "configurations/cell_terms.hpp"
#include "semantics/printer/writer.hpp"

namespace kiln::printing {
namespace {

const Piece kSpace[] = {{Piece::Kind::Space}};

/// The name of the cell's sort or, if it is repeated, of its collection's: `ThreadCellMap`.
std::string sortName(const Definition& definition, CellId cell) {
  const Syntax& syntax = definition.syntax();
  const std::string& name = definition.layout()[cell].name;
  const auto found = std::ranges::find(syntax.cells, name, &CellSyntax::name);
  if (found == syntax.cells.end()) return "Bag";
  const bool repeated = definition.layout()[cell].multiplicity > Multiplicity::Optional;
  return syntax.sorts[repeated && found->collection != kNoSort ? found->collection : found->sort]
      .name;
}

}  // namespace

bool Writer::planCellTerm(Term term) {
  const CellLayout& layout = definition_.layout();
  const SymbolId symbol = term.symbol();
  for (CellId id = 0; id < layout.cells.size(); ++id) {
    const Cell& cell = layout[id];
    if (term.arity() > 0 && (symbol == cell.symbol || symbol == cell.fragment)) {
      plan(CellView{id, term.node()->children(), symbol == cell.fragment});
      return true;
    }
    if (symbol == cell.join || symbol == cell.empty) {
      planInstances(id, term);
      return true;
    }
  }
  return false;
}

void Writer::perform(const CellView& view) {
  const Cell& cell = definition_.layout()[view.cell];
  const bool isRoot = view.cell == kRootCell;
  if (isRoot && cell.children.size() == 1) return planChild(view, cell.children.front());
  const std::string tag =
      (isRoot ? "generatedTop" : cell.name) + (view.isFragment ? ">-fragment" : ">");
  const Attribute* format =
      isRoot || view.isFragment
          ? nullptr
          : definition_.tables().cellDeclarations[view.cell].attributes.find("format");
  for (Piece& piece : cellPieces(tag, cell.isLeaf() ? 1 : cell.children.size(), format)) {
    if (piece.kind != Piece::Kind::Argument) {
      plan(std::move(piece));
    } else if (cell.isLeaf()) {
      plan(Subterm{view.fields[0], {.sort = cell.content}});
    } else {
      planChild(view, cell.children[piece.argument]);
    }
  }
}

void Writer::planChild(const CellView& parent, CellId child) {
  const CellLayout& layout = definition_.layout();
  const Term* fields = parent.fields + layout[child].offset;
  if (parent.isFragment && fields[0].symbol() == layout.none) {
    planText("no" + sortName(definition_, child));
  } else if (layout[child].multiplicity == Multiplicity::One) {
    plan(CellView{child, fields});
  } else {
    planInstances(child, fields[0]);
  }
}

void Writer::planInstances(CellId cell, Term field) {
  const CellLayout& layout = definition_.layout();
  std::vector<Task> instances;
  for (const Term instance : instancesOf(layout, signature_, cell, field)) {
    instances.emplace_back(Subterm{instance});
  }
  if (instances.empty()) return planText('.' + sortName(definition_, cell));
  planSeparated(std::move(instances), kSpace, layout[cell].multiplicity != Multiplicity::List);
}

}  // namespace kiln::printing
