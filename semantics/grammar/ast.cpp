#include "semantics/grammar/ast.hpp"

#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

std::string notation(const Production& production) {
  std::string text;
  for (const ProductionItem& item : production.items) {
    text += item.kind == ItemKind::NonTerminal ? "_" : item.text;
  }
  // `f(_,_)` is shown as `f`, since its arguments follow in brackets anyway.
  const std::size_t open = text.find('(');
  const bool isCall = open != 0 && open < text.find('_') && text.ends_with(')') &&
                      text.find_first_not_of("_,", open + 1) == text.size() - 1;
  return isCall ? text.substr(0, open) : text;
}

std::string head(const Syntax& syntax, const Ast& ast) {
  const std::string& sort = syntax.sorts[ast.sort].name;
  switch (ast.kind) {
    case AstKind::Apply:
      return notation(syntax.productions[ast.production]);
    case AstKind::Token:
    case AstKind::Field:
      return ast.text;
    case AstKind::Variable:
      return ast.text + ":" + sort;
    case AstKind::Rewrite:
      return "=>";
    case AstKind::Sequence:
      return ast.children.empty() ? ".K" : "~>";
    case AstKind::Cell:
      return (ast.dotsBefore ? "...<" : "<") + ast.text + (ast.dotsAfter ? ">..." : ">");
    case AstKind::Cells:
      return ast.children.empty() ? ".Bag" : "#cells";
    case AstKind::Cast:
      return ":" + sort;
    case AstKind::Projection:
      return "project:" + sort;
    case AstKind::SortTest:
      return "is" + syntax.sorts[ast.tested].name;
    case AstKind::CellInitializer:
      return "init" + sort;
    case AstKind::As:
      return "#as";
    case AstKind::Or:
      return "#Or";
    case AstKind::Let:
      return "#let";
    case AstKind::Matches:
      return ":=K";
    case AstKind::NotMatches:
      return ":/=K";
    case AstKind::WithContext:
      return "[[]]";
  }
  return {};
}

void show(const Syntax& syntax, const Ast& ast, std::string& text) {
  checkStack();
  text += head(syntax, ast);
  for (const Ast& child : ast.children) {
    text += &child == ast.children.data() ? "(" : ", ";
    show(syntax, child, text);
  }
  if (!ast.children.empty()) text += ')';
}

}  // namespace

std::string showAst(const Syntax& syntax, const Ast& ast) {
  std::string text;
  show(syntax, ast, text);
  return text;
}

}  // namespace kiln
