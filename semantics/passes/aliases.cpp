#include "semantics/passes/aliases.hpp"

#include <algorithm>
#include <map>

#include "rewriter/system/build.hpp"
#include "rewriter/term/compare.hpp"
#include "semantics/passes/symbols.hpp"
#include "semantics/passes/trees.hpp"

namespace kiln {
namespace {

class AliasFolder {
 public:
  AliasFolder(const DefinitionTables& tables, const Signature& signature)
      : tables_(tables), signature_(signature) {}

  Owned fold(Term term) const {
    checkStack();
    std::vector<Owned> parts;
    for (const Term part : partsOf(signature_, term)) parts.push_back(fold(part));
    Owned folded = withParts(signature_, term, std::vector<Term>(parts.begin(), parts.end()));
    for (const Macro& macro : tables_.macros) {
      Values values;
      if (!macro.alias || macro.right.kind == AstKind::Variable) continue;
      if (!match(macro.right, folded, values)) continue;
      if (auto alias = build(macro.left, values)) return *std::move(alias);
    }
    return folded;
  }

 private:
  using Values = std::map<std::string, Term>;

  Owned literal(const Ast& token) const {
    const Pattern pattern = literalOf(tables_.sources, signature_, token);
    return makeLiteral(pattern.symbol, pattern.text);
  }

  bool match(const Ast& pattern, Term term, Values& values) const {
    checkStack();
    if (pattern.kind == AstKind::Token) return equal(literal(pattern), term);
    if (pattern.kind == AstKind::Variable) {
      if (!signature_.hasSort(term, pattern.sort)) return false;
      return pattern.text == "?_" || equal(values.emplace(pattern.text, term).first->second, term);
    }
    if (pattern.kind != AstKind::Apply) return false;
    const auto& heads = signature_.overloads(tables_.symbolOfProduction[pattern.production]);
    return std::ranges::count(heads, term.symbol()) != 0 &&
           std::ranges::equal(
               pattern.children, partsOf(signature_, term),
               [&](const Ast& child, Term part) { return match(child, part, values); });
  }

  /// Nothing if the right side dropped one of the alias's arguments.
  std::optional<Owned> build(const Ast& tree, const Values& values) const {
    checkStack();
    if (tree.kind == AstKind::Token) return literal(tree);
    if (tree.kind == AstKind::Variable && values.contains(tree.text))
      return Owned(values.at(tree.text));
    if (tree.kind != AstKind::Apply) return std::nullopt;
    std::vector<Owned> arguments;
    for (const Ast& child : tree.children) {
      auto argument = build(child, values);
      if (!argument) return std::nullopt;
      arguments.push_back(*std::move(argument));
    }
    return construct(signature_, tables_.symbolOfProduction[tree.production],
                     std::vector<Term>(arguments.begin(), arguments.end()));
  }

  const DefinitionTables& tables_;
  const Signature& signature_;
};

}  // namespace

Owned foldAliases(const DefinitionTables& tables, const Signature& signature, Term term) {
  if (std::ranges::none_of(tables.macros, &Macro::alias)) return Owned(term);
  return AliasFolder(tables, signature).fold(term);
}

}  // namespace kiln
