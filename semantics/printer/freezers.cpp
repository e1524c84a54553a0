#include "semantics/printer/freezers.hpp"

#include <algorithm>

#include "rewriter/system/build.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/passes/symbols.hpp"

namespace kiln::printing {
namespace {

/// Nothing if the context has more than constructors, tokens and variables.
std::optional<Owned> instantiate(const Definition& definition, const Freezer& freezer,
                                 const Ast& tree, Term frozen) {
  checkStack();
  if (tree.kind == AstKind::Variable) {
    const auto found = std::ranges::find(freezer.variables, tree.text);
    return Owned(found == freezer.variables.end() ? kHole
                                                  : frozen[found - freezer.variables.begin()]);
  }
  if (tree.kind == AstKind::Token) {
    const Pattern literal = literalOf(definition.sources(), definition.signature(), tree);
    return makeLiteral(literal.symbol, literal.text);
  }
  if (tree.kind != AstKind::Apply) return std::nullopt;
  const SymbolId symbol = definition.tables().symbolOfProduction[tree.production];
  if (definition.signature()[symbol].theory != Theory::Free) return std::nullopt;
  std::vector<Owned> children;
  for (const Ast& child : tree.children) {
    std::optional<Owned> term = instantiate(definition, freezer, child, frozen);
    if (!term) return std::nullopt;
    children.push_back(*std::move(term));
  }
  return makeNode(symbol, std::vector<Term>(children.begin(), children.end()));
}

}  // namespace

std::optional<Owned> thaw(const Definition& definition, ProductionId production, Term term) {
  const std::vector<Freezer>& freezers = definition.tables().freezers;
  const auto found = std::ranges::find(freezers, production, &Freezer::production);
  if (found == freezers.end()) return std::nullopt;
  return instantiate(definition, *found, found->term, term);
}

}  // namespace kiln::printing
