#include "semantics/passes/cell_lowering.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kiln {
namespace {

using Role = CellItem::Role;

// Keys of the frames at the two ends of a collection, beside those of fields.
constexpr std::uint32_t kFront = 1U << 30;
constexpr std::uint32_t kBack = 1U << 31;

bool isOpen(const Ast& cell) { return cell.dotsBefore || cell.dotsAfter; }

Side opposite(Side side) { return side == Side::Left ? Side::Right : Side::Left; }

void append(std::vector<Pattern>& to, std::vector<Pattern> more) {
  std::ranges::move(more, std::back_inserter(to));
}

}  // namespace

CellLowering::Fields CellLowering::fields(const Ast& tree, Side side) {
  checkStack();
  const CellId cell = cellNamed(words_.tables(), tree);
  if (layout_[cell].isLeaf()) return {leafField(tree, cell, side)};
  const Content content = contentOf(tree, cell, tree.children[0], side);
  Fields all;
  for (const CellId child : layout_[cell].children) append(all, childFields(content, child));
  return all;
}

CellLowering::Content CellLowering::contentOf(const Ast& tree, CellId cell, const Ast& cells,
                                              Side side) {
  Content content{&tree, cell, side, cellItems(words_.tables(), cells, side)};
  for (const CellItem& item : content.items) {
    if (item.role != Role::Fragment) {
      if (layout_[*item.cell].parent == cell) continue;
      words_.reject(item.tree->span, fmt::format("<{}> does not belong directly within <{}>",
                                                 layout_[*item.cell].name, layout_[cell].name));
    }
    if (content.fragment != nullptr) {
      words_.reject(item.tree->span,
                    fmt::format("two terms stand for the other cells of <{}>", layout_[cell].name),
                    "give a variable the sort of the one cell that it stands for");
    }
    content.fragment = item.tree;
    content.fragmentFields = itemFields(*item.tree, cell, layout_[cell].fragment, side);
  }
  return content;
}

CellLowering::Fields CellLowering::childFields(const Content& content, CellId child) {
  const Cell& cell = layout_[child];
  if (cell.isRepeated()) return {repeatedField(content, child)};
  const Ast* named = nullptr;
  for (const CellItem& item : content.items) {
    if (item.role != Role::Instance || item.cell != child) continue;
    if (named != nullptr) {
      words_.reject(item.tree->span,
                    fmt::format("the rule needs <{}> twice, but there is only one", cell.name));
    }
    named = item.tree;
  }
  if (named == nullptr) {
    auto part = fragmentPart(content, child);
    return part ? *std::move(part) : hiddenFields(content, child);
  }
  // `.NoteCell`, a variable or a call may stand for a cell that is absent.
  if (cell.multiplicity == Multiplicity::Optional && named->kind != AstKind::Cell &&
      named->kind != AstKind::As)
    return {lowering_.lower(*named, content.side)};
  Fields own = itemFields(*named, child, cell.symbol, content.side);
  if (cell.multiplicity == Multiplicity::One) return own;
  return {Pattern::apply(cell.symbol, std::move(own))};
}

std::optional<CellLowering::Fields> CellLowering::fragmentPart(const Content& content,
                                                               CellId child) const {
  if (content.fragment == nullptr) return std::nullopt;
  const auto first = content.fragmentFields.begin() + layout_[child].offset;
  if (*first == Pattern::apply(layout_.none)) return std::nullopt;
  return Fields(first, first + layout_[child].width());
}

/// The fields of a child that this side does not name.
CellLowering::Fields CellLowering::hiddenFields(const Content& content, CellId child) {
  const Ast& tree = *content.tree;
  const Cell& cell = layout_[child];
  const auto others = cellItems(words_.tables(), tree.children[0], opposite(content.side));
  const bool namedOpposite = std::ranges::any_of(others, [child](const CellItem& item) {
    return item.role == Role::Instance && item.cell == child;
  });
  if (cell.multiplicity == Multiplicity::Optional && (namedOpposite || !isOpen(tree)))
    return {noInstance(child)};
  if (namedOpposite) {
    words_.reject(tree.span,
                  fmt::format("<{}> is always there, so a rule cannot add or remove it", cell.name),
                  "put each `=>` within the cell that it changes, or declare this one with "
                  "multiplicity=\"?\"");
  }
  if (!isOpen(tree)) {
    words_.reject(tree.span, fmt::format("<{}> lacks its cell <{}>", tree.text, cell.name),
                  "write `...` within it for the cells that the rule does not need");
  }
  if (content.side == Side::Right && !frames_.contains({&tree, cell.offset}))
    return initialPart(child, tree.span);
  Fields hidden;
  for (std::uint32_t field = cell.offset; field < cell.offset + cell.width(); ++field) {
    hidden.push_back(frame(tree, field, fieldSort(content.cell, field), content.side));
  }
  return hidden;
}

Pattern CellLowering::repeatedField(const Content& content, CellId child) {
  const Ast& tree = *content.tree;
  const Cell& cell = layout_[child];
  const SortId sort = fieldSort(content.cell, cell.offset);
  const Side side = content.side;
  Fields parts;
  bool hasRest = false;
  for (const CellItem& item : content.items) {
    if (item.role == Role::Fragment) {
      append(parts, fragmentPart(content, child).value_or(Fields()));
    } else if (item.cell != child) {
      continue;
    } else if (item.role == Role::Collection) {
      parts.push_back(lowering_.lower(*item.tree, side));
    } else {
      parts.push_back(instance(child, itemFields(*item.tree, child, cell.symbol, side), item.tree,
                               side, item.tree->span));
    }
    hasRest = hasRest || item.role != Role::Instance;
  }

  // Only a List tells its ends apart, and only where the left side has an instance between them.
  const bool ordered = cell.multiplicity == Multiplicity::List;
  const bool open = isOpen(tree) && !hasRest;
  const bool atFront = open && (!ordered || tree.dotsBefore);
  const bool atBack = open && ordered && tree.dotsAfter && !(atFront && parts.empty());
  for (const std::uint32_t end : {kFront, kBack}) {
    const std::uint32_t key = end | cell.offset;
    if (side == Side::Left ? !(end == kFront ? atFront : atBack) : !frames_.contains({&tree, key}))
      continue;
    parts.insert(end == kFront ? parts.begin() : parts.end(), frame(tree, key, sort, side));
  }
  if (parts.empty() && open && !frames_.contains({&tree, kFront | cell.offset})) {
    return initialPart(child, tree.span)[0];
  }
  return words_.joiner(sort)->join(std::move(parts));
}

/// The fields of anything that stands for a cell or a fragment, whose term `symbol` heads.
CellLowering::Fields CellLowering::itemFields(const Ast& item, CellId cell, SymbolId symbol,
                                              Side side) {
  if (item.kind == AstKind::Cell) return fields(item, side);
  if (item.kind == AstKind::As) {
    Fields named = itemFields(item.children[1], cell, symbol, side);
    if (side == Side::Right) return named;
    Fields matched = itemFields(item.children[0], cell, symbol, side);
    std::ranges::transform(matched, named, named.begin(), Pattern::both);
    return named;
  }
  Pattern whole = lowering_.lower(item, side);
  if (whole.kind == Pattern::Kind::Apply && whole.symbol == symbol)
    return std::move(whole.children);
  const bool isCall = whole.kind == Pattern::Kind::Apply &&
                      words_.signature()[whole.symbol].kind == SymbolKind::Function;
  if (side == Side::Left || !isCall) {
    words_.reject(item.span, fmt::format("expected cells of <{}> here", layout_[cell].name));
  }
  Fields selected;
  for (std::uint32_t field = 0; field < layout_[cell].fieldCount; ++field) {
    const std::string name = fmt::format("#field{}", field);
    selected.push_back(lowering_.argumentOf(whole, symbol, field, name, item.span));
  }
  return selected;
}

Pattern CellLowering::leafField(const Ast& tree, CellId cell, Side side) {
  const Cell& leaf = layout_[cell];
  if (leaf.stream != Stream::None) return streams_.field(tree, leaf.stream, leaf.readsLines, side);
  Fields parts{lowering_.lower(tree.children[0], side)};
  if (!isOpen(tree) || &tree == &words_.tables().cellDeclarations[cell]) return std::move(parts[0]);

  const auto joiner = words_.joiner(leaf.content);
  if (!joiner) {
    words_.reject(tree.span,
                  fmt::format("`...` has no meaning in <{}>, which holds one {}", leaf.name,
                              words_.signature().sorts()[leaf.content].name),
                  "it stands for the rest of a K, Map, Set or List, or of the one `assoc` operator "
                  "of a sort, "
                  "if that has a `unit`");
  }
  const bool ordered = leaf.content == sorts::kK ||
                       joiner->concat == words_[Primitive::ListConcat] ||
                       words_.signature()[joiner->concat].theory == Theory::A;
  if (ordered && tree.dotsBefore)
    parts.insert(parts.begin(), frame(tree, kFront, leaf.content, side));
  if (!ordered || tree.dotsAfter) parts.push_back(frame(tree, kBack, leaf.content, side));
  return joiner->join(std::move(parts));
}

Pattern CellLowering::frame(const Ast& tree, std::uint32_t key, SortId sort, Side side) {
  if (side == Side::Left) return frames_[{&tree, key}] = lowering_.draft.addVariable(sort);
  const auto found = frames_.find({&tree, key});
  if (found == frames_.end()) {
    words_.reject(tree.span, fmt::format("`...` has no value in a new <{}>", tree.text),
                  "put the rewrite within the cell, or give all of its content");
  }
  return found->second;
}

Pattern CellLowering::term(const Ast& tree, Side side) {
  if (tree.kind == AstKind::Cells) return fragmentTerm(tree, side);
  const CellId cell = cellNamed(words_.tables(), tree);
  return Pattern::apply(layout_[cell].symbol, tree.kind == AstKind::Cell
                                                  ? fields(tree, side)
                                                  : initializerFields(tree, cell));
}

/// Cells side by side with no parent: a collection of one repeated cell, or a fragment of a parent.
Pattern CellLowering::fragmentTerm(const Ast& tree, Side side) {
  const std::vector<CellItem> items = cellItems(words_.tables(), tree, side);
  const CellItem whole = classifyItem(words_.tables(), tree);
  if (!whole.cell && items.empty()) return Pattern::apply(layout_.none);
  if (items.size() == 1 && (!whole.cell || whole.role == Role::Instance))
    return lowering_.lower(*items[0].tree, side);

  const auto known =
      std::ranges::find_if(items, [](const CellItem& item) { return item.cell.has_value(); });
  if (!whole.cell && known == items.end())
    words_.reject(tree.span, "it is unclear which cells these are");
  const CellItem& guide = whole.cell ? whole : *known;
  const CellId parent = guide.role == Role::Fragment ? *guide.cell : layout_[*guide.cell].parent;
  const Content content = contentOf(tree, parent, tree, side);
  if (guide.role == Role::Collection) return repeatedField(content, *guide.cell);

  Pattern fragment = Pattern::apply(layout_[parent].fragment);
  for (const CellId child : layout_[parent].children) {
    const bool present = layout_[child].isRepeated() || fragmentPart(content, child) ||
                         std::ranges::count(items, std::optional(child), &CellItem::cell) != 0;
    append(fragment.children, present
                                  ? childFields(content, child)
                                  : Fields(layout_[child].width(), Pattern::apply(layout_.none)));
  }
  return fragment;
}

}  // namespace kiln
