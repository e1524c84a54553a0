#include "semantics/passes/trees.hpp"

#include <algorithm>

namespace kiln {

Ast variableTree(std::string name, SortId sort, Span span) {
  return {.kind = AstKind::Variable, .sort = sort, .span = span, .text = std::move(name)};
}

Ast applyTree(const Syntax& syntax, ProductionId production, std::vector<Ast> arguments,
              Span span) {
  return {.sort = syntax.productions[production].sort,
          .production = production,
          .span = span,
          .children = std::move(arguments)};
}

Ast rewriteTree(Ast left, Ast right) {
  Ast rewrite{.kind = AstKind::Rewrite, .sort = left.sort, .span = left.span};
  rewrite.children.push_back(std::move(left));
  rewrite.children.push_back(std::move(right));
  return rewrite;
}

Ast sequenceTree(Ast first, Ast second) {
  Ast sequence{.kind = AstKind::Sequence, .span = first.span};
  for (Ast* part : {&first, &second}) {
    if (part->kind == AstKind::Sequence) {
      std::ranges::move(part->children, std::back_inserter(sequence.children));
    } else {
      sequence.children.push_back(std::move(*part));
    }
  }
  return sequence;
}

Ast cellsTree(std::vector<Ast> items, Span span) {
  return {.kind = AstKind::Cells, .sort = sorts::kBag, .span = span, .children = std::move(items)};
}

Ast openCellTree(std::string name, Ast content) {
  Ast cell{.kind = AstKind::Cell,
           .dotsAfter = true,
           .sort = sorts::kBag,
           .span = content.span,
           .text = std::move(name)};
  cell.children.push_back(std::move(content));
  return cell;
}

const Ast* findRewrite(const Ast& tree) {
  checkStack();
  if (tree.kind == AstKind::Rewrite) return &tree;
  if (tree.kind == AstKind::Let) return nullptr;
  for (const Ast& child : tree.children) {
    if (const Ast* found = findRewrite(child)) return found;
  }
  return nullptr;
}

Ast project(Ast tree, Side side) {
  checkStack();
  if (tree.kind == AstKind::Rewrite) return std::move(tree.children[side == Side::Left ? 0 : 1]);
  if (tree.kind == AstKind::Let) return tree;
  if (tree.kind == AstKind::As && side == Side::Right) return std::move(tree.children[1]);
  for (Ast& child : tree.children) child = project(std::move(child), side);
  return tree;
}

const Ast& leftHead(const Ast& tree) {
  const Ast* head = &tree;
  while (head->kind == AstKind::Rewrite || head->kind == AstKind::As ||
         head->kind == AstKind::Cast || head->kind == AstKind::WithContext) {
    head = &head->children[0];
  }
  return *head;
}

bool isCellular(const Ast& tree) {
  const AstKind head = leftHead(tree).kind;
  return head == AstKind::Cell || head == AstKind::Cells;
}

std::size_t nameWildcards(Sentence& sentence, std::size_t invented) {
  const auto count = [&](const Ast& node) {
    if (node.kind == AstKind::Variable && isInventedName(node.text)) {
      invented = std::max(invented, std::stoul(node.text.substr(node.text.find('#') + 1)) + 1);
    }
  };
  const auto name = [&](Ast& node) {
    if (isVariable(node, "_") || isVariable(node, "!_"))
      node.text += "#" + std::to_string(invented++);
  };
  forEachNode(sentence.body, count);
  if (sentence.condition) forEachNode(*sentence.condition, count);
  forEachNode(sentence.body, name);
  if (sentence.condition) forEachNode(*sentence.condition, name);
  return invented;
}

}  // namespace kiln
