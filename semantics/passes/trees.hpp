// What the passes do to any tree.
#pragma once

#include <string_view>

#include "rewriter/term/stack.hpp"
#include "semantics/grammar/parsers.hpp"

namespace kiln {

/// Which side of each rewrite is meant.
enum class Side : std::uint8_t { Left, Right };

Ast variableTree(std::string name, SortId sort, Span span);
Ast applyTree(const Syntax& syntax, ProductionId production, std::vector<Ast> arguments, Span span);
Ast rewriteTree(Ast left, Ast right);
/// `first ~> second`, where either may be a sequence itself.
Ast sequenceTree(Ast first, Ast second);
Ast cellsTree(std::vector<Ast> items, Span span);
/// `<name> content ...</name>`.
Ast openCellTree(std::string name, Ast content);

/// Calls `visit` on every node, each before its children. `Tree` is `Ast` or `const Ast`.
template <typename Tree, typename Visitor>
void forEachNode(Tree& tree, const Visitor& visit) {
  checkStack();
  visit(tree);
  for (Tree& child : tree.children) forEachNode(child, visit);
}

/// The first node, parents before children, that is `wanted`; or null.
template <typename Tree, typename Predicate>
Tree* findNode(Tree& tree, const Predicate& wanted) {
  checkStack();
  if (wanted(tree)) return &tree;
  for (Tree& child : tree.children) {
    if (Tree* found = findNode(child, wanted)) return found;
  }
  return nullptr;
}

inline bool isVariable(const Ast& tree, std::string_view name) {
  return tree.kind == AstKind::Variable && tree.text == name;
}

/// The first rewrite, other than one that belongs to a `#fun`; or null.
const Ast* findRewrite(const Ast& tree);
/// The tree with each rewrite replaced by one of its sides.
Ast project(Ast tree, Side side);
/// The node at the top of the left side, below any `#as` or cast.
const Ast& leftHead(const Ast& tree);
/// Whether the tree is written as cells, or rewrites them.
bool isCellular(const Ast& tree);

/// Gives each `_` a name of its own, so that the two sides of a rule agree on it. The names are
/// numbered from `invented` or above; it returns the next number.
std::size_t nameWildcards(Sentence& sentence, std::size_t invented = 0);
/// Whether the name is one that no text could have written.
inline bool isInventedName(std::string_view name) { return name.find('#') != name.npos; }

inline bool isConfigurationVariable(const Ast& node) {
  return node.kind == AstKind::Variable && node.text.starts_with('$');
}

}  // namespace kiln
