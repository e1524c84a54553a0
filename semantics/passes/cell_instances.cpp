// The parts of `CellLowering` that make cells: spread variables, instances and initial values.
#include <algorithm>

#include "semantics/passes/cell_lowering.hpp"
#include "semantics/passes/symbols.hpp"

namespace kiln {

void CellLowering::survey(const Ast& tree) {
  forEachNode(tree, [this](const Ast& node) {
    if (node.kind == AstKind::Rewrite) {
      forEachNode(node.children[0], [this](const Ast& old) { replaced_.insert(&old); });
    }
    if (node.kind == AstKind::Cell && !layout_[cellNamed(words_.tables(), node)].isLeaf()) {
      surveyItems(node, Side::Left);
      surveyItems(node, Side::Right);
    }
  });
}

void CellLowering::surveyItems(const Ast& tree, Side side) {
  const std::vector<CellItem> items = cellItems(words_.tables(), tree.children[0], side);
  for (const CellItem& item : items) {
    const Ast& variable = item.tree->kind == AstKind::As ? item.tree->children[1] : *item.tree;
    if (variable.kind != AstKind::Variable || item.role == CellItem::Role::Collection) continue;
    const bool isFragment = item.role == CellItem::Role::Fragment;
    const CellId cell = isFragment ? cellNamed(words_.tables(), tree) : *item.cell;
    const bool mayBeAbsent = !isFragment && layout_[cell].multiplicity == Multiplicity::Optional;
    if (mayBeAbsent && &variable == item.tree) continue;
    Shape& shape = shapes_.try_emplace(variable.text, Shape{cell, isFragment}).first->second;
    // The name of an `#as` has a cell's shape even where its own sort does not say so.
    if (!shape.isFragment && isFragment && layout_[shape.cell].parent == cell) continue;
    if (shape.cell != cell || shape.isFragment != isFragment) {
      words_.reject(variable.span,
                    "`" + variable.text + "` stands for other cells elsewhere in the rule");
    }
    for (const CellItem& beside : items) {
      if (isFragment && beside.role == CellItem::Role::Instance &&
          !layout_[*beside.cell].isRepeated()) {
        shape.excluded.insert(*beside.cell);
      }
    }
  }
}

std::optional<Pattern> CellLowering::spread(const std::string& name) {
  const auto found = shapes_.find(name);
  if (found == shapes_.end()) return std::nullopt;
  const Shape& shape = found->second;
  const Cell& cell = layout_[shape.cell];
  Pattern whole = Pattern::apply(shape.isFragment ? cell.fragment : cell.symbol);
  for (std::uint32_t field = 0; field < cell.fieldCount; ++field) {
    whole.children.push_back(lowering_.draft.addVariable(fieldSort(shape.cell, field)));
  }
  for (const CellId child : shape.excluded) {
    std::fill_n(whole.children.begin() + layout_[child].offset, layout_[child].width(),
                Pattern::apply(layout_.none));
  }
  return whole;
}

SortId CellLowering::fieldSort(CellId cell, std::uint32_t field) const {
  return words_.signature()[layout_[cell].symbol].arguments[field];
}

/// One instance of an optional or repeated cell, as a part of its parent's field.
Pattern CellLowering::instance(CellId cell, Fields fields, const Ast* tree, Side side, Span span) {
  Pattern whole = Pattern::apply(layout_[cell].symbol, std::move(fields));
  switch (layout_[cell].multiplicity) {
    case Multiplicity::Set:
      return words_.call(Primitive::SetElement, {std::move(whole)});
    case Multiplicity::List:
      return words_.call(Primitive::ListElement, {std::move(whole)});
    case Multiplicity::Map:
      return words_.call(Primitive::MapElement, {whole.children[0], whole});
    case Multiplicity::Threads:
      return words_.call(Primitive::MapElement, {threadNumber(tree, side, span), std::move(whole)});
    default:
      return whole;
  }
}

Pattern CellLowering::threadNumber(const Ast* tree, Side side, Span span) {
  if (side == Side::Left) {
    const Pattern number = lowering_.draft.addVariable(sorts::kInt);
    if (replaced_.contains(tree)) spareNumbers_.push_back(number);
    return threadNumbers_[tree] = number;
  }
  if (const auto kept = threadNumbers_.find(tree); kept != threadNumbers_.end())
    return kept->second;
  if (spareNumbers_.empty()) return lowering_.draw(lowering_.threadNumbers, span, "a new thread");
  Pattern number = std::move(spareNumbers_.front());
  spareNumbers_.pop_front();
  return number;
}

Pattern CellLowering::noInstance(CellId cell) const {
  if (!layout_[cell].isRepeated()) return Pattern::apply(layout_.none);
  return words_.joiner(fieldSort(layout_[cell].parent, layout_[cell].offset))->join({});
}

CellLowering::Fields CellLowering::initialFields(CellId cell, Span span) {
  checkStack();
  if (layout_[cell].isLeaf())
    return {leafField(words_.tables().cellDeclarations[cell], cell, Side::Right)};
  Fields all;
  for (const CellId child : layout_[cell].children) {
    std::ranges::move(initialPart(child, span), std::back_inserter(all));
  }
  return all;
}

/// What a child's parent holds for it at first.
CellLowering::Fields CellLowering::initialPart(CellId child, Span span) {
  if (layout_[child].multiplicity == Multiplicity::One) return initialFields(child, span);
  if (!startsPresent(child)) return {noInstance(child)};
  return {instance(child, initialFields(child, span), nullptr, Side::Right, span)};
}

bool CellLowering::startsPresent(CellId cell) const {
  checkStack();
  const Ast& declaration = words_.tables().cellDeclarations[cell];
  const bool isStream = layout_[cell].stream != Stream::None;
  return isStream || declaration.attributes.has("initial") ||
         findNode(declaration, isConfigurationVariable) != nullptr ||
         std::ranges::any_of(layout_[cell].children,
                             [this](CellId child) { return startsPresent(child); });
}

/// `initXCell(M)` takes the value of each `$NAME` from the Map.
CellLowering::Fields CellLowering::initializerFields(const Ast& tree, CellId cell) {
  const auto keySort = words_.signature().findSort("KConfigVar");
  const auto keySymbol = keySort ? literalSymbol(words_.signature(), *keySort) : std::nullopt;
  const RuleLowering::Scope outer = lowering_.scope;
  if (!tree.children.empty() && keySymbol) {
    const Pattern values = lowering_.lower(tree.children[0], Side::Right);
    for (const ConfigurationVariable& variable : words_.tables().variables) {
      const std::string name = "$" + variable.name;
      Pattern value =
          words_.call(Primitive::MapLookup, {values, Pattern::literal(*keySymbol, name)});
      lowering_.scope[name] = lowering_.projectTo(std::move(value), variable.sort, tree.span);
    }
  }
  Fields all = initialFields(cell, tree.span);
  lowering_.scope = outer;
  return all;
}

}  // namespace kiln
