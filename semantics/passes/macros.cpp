#include "semantics/passes/macros.hpp"

#include <algorithm>

#include "semantics/passes/trees.hpp"

namespace kiln {
namespace {

/// Far beyond the longest list that a `macro-rec` takes apart.
constexpr std::size_t kDeepestExpansion = 200'000;
/// Expansion may make this many nodes, and this many more for each that it was given.
constexpr std::size_t kNodesAllowed = 2'000'000;
constexpr std::size_t kNodesAllowedPerNode = 100;

/// Those of the rule or of its production, whichever make it a macro; or null.
const Attributes* macroAttributes(const Syntax& syntax, const Sentence& rule) {
  if (declaresMacro(rule.attributes)) return &rule.attributes;
  const Ast& head = leftHead(rule.body);
  if (head.kind != AstKind::Apply) return nullptr;
  const Attributes& attributes = syntax.productions[head.production].attributes;
  return declaresMacro(attributes) ? &attributes : nullptr;
}

Macro makeMacro(const Sources& sources, const Sentence& rule, const Attributes& attributes) {
  if (rule.condition) {
    fail(sources, rule.condition->span, "a macro cannot have a condition",
         "give its variables sorts instead, or make it a function");
  }
  Sentence named = rule;
  nameWildcards(named);
  Macro macro{.left = project(named.body, Side::Left),
              .right = project(named.body, Side::Right),
              .recursive = attributes.has("macro-rec") || attributes.has("alias-rec"),
              .alias = attributes.has("alias") || attributes.has("alias-rec")};
  // A cast around the whole left side has done its work, in choosing the production.
  while (macro.left.kind == AstKind::Cast) macro.left = Ast(std::move(macro.left.children[0]));
  if (macro.left.kind != AstKind::Apply && macro.left.kind != AstKind::Token) {
    fail(sources, macro.left.span, "the left side of a macro must be a production or a token");
  }
  return macro;
}

}  // namespace

bool declaresMacro(const Attributes& attributes) {
  return attributes.has("macro") || attributes.has("macro-rec") || attributes.has("alias") ||
         attributes.has("alias-rec");
}

void collectMacros(DefinitionTables& tables, const Signature& signature,
                   std::vector<SourceRule>& rules) {
  const auto attributesOf = [&](const SourceRule& rule) {
    return rule.kind == RuleKind::Written ? macroAttributes(tables.syntax, rule.sentence) : nullptr;
  };
  std::multimap<int, Macro> byPriority;
  for (const SourceRule& rule : rules) {
    if (const Attributes* attributes = attributesOf(rule)) {
      byPriority.emplace(priorityOf(tables.sources, rule.sentence.attributes),
                         makeMacro(tables.sources, rule.sentence, *attributes));
    }
  }
  std::erase_if(rules, attributesOf);
  for (auto& [priority, macro] : byPriority) tables.macros.push_back(std::move(macro));

  // Arguments are expanded before their macro is tried, so its patterns must be too.
  MacroExpander expander(tables, signature);
  for (Macro& macro : tables.macros) {
    std::vector<Ast> patterns = macro.left.children;
    for (Ast& pattern : patterns) expander.expand(pattern);
    macro.left.children = std::move(patterns);
  }
}

MacroExpander::MacroExpander(const DefinitionTables& tables, const Signature& signature)
    : tables_(tables), signature_(signature), expanding_(tables.macros.size()) {}

void MacroExpander::expand(Ast& tree) {
  checkStack();
  ++nodesGiven_;
  for (Ast& child : tree.children) expand(child);
  expandTop(tree);
}

void MacroExpander::expand(Sentence& sentence) {
  expand(sentence.body);
  if (sentence.condition) expand(*sentence.condition);
}

void MacroExpander::expandTop(Ast& tree) {
  for (std::size_t index = 0; index < tables_.macros.size(); ++index) {
    const Macro& macro = tables_.macros[index];
    if (expanding_[index] || !sameHead(macro.left, tree)) continue;
    Arguments arguments;
    if (!match(macro.left, tree, arguments)) continue;
    if (++depth_ > kDeepestExpansion) {
      fail(tables_.sources, macro.left.span, "the expansion of this macro does not end");
    }
    forEachNode(macro.right, [&](const Ast& node) {
      const auto found =
          node.kind == AstKind::Variable ? arguments.find(node.text) : arguments.end();
      if (found == arguments.end()) {
        ++nodesMade_;
      } else if (++found->second.usesLeft > 1) {
        forEachNode(*found->second.tree, [&](const Ast& /*copied*/) { ++nodesMade_; });
      }
    });
    if (nodesMade_ > kNodesAllowed + kNodesAllowedPerNode * nodesGiven_) {
      fail(tables_.sources, macro.left.span, "the expansion of this macro grows too large",
           "a macro copies an argument for each use of it; a function shares it");
    }
    expanding_[index] = !macro.recursive;
    tree = instantiate(macro.right, arguments, tree.span);
    expanding_[index] = false;
    --depth_;
    return;
  }
}

bool MacroExpander::match(const Ast& pattern, Ast& tree, Arguments& arguments) const {
  checkStack();
  if (pattern.kind == AstKind::Cast) {
    return hasSort(tree, pattern.sort) && match(pattern.children[0], tree, arguments);
  }
  if (pattern.kind == AstKind::Variable) {
    if (!hasSort(tree, pattern.sort)) return false;
    const auto [bound, isNew] = arguments.try_emplace(pattern.text, Argument{&tree});
    return isNew || sameTree(*bound->second.tree, tree);
  }
  if (!sameHead(pattern, tree)) return false;
  for (std::size_t index = 0; index < tree.children.size(); ++index) {
    if (!match(pattern.children[index], tree.children[index], arguments)) return false;
  }
  return true;
}

bool MacroExpander::sameHead(const Ast& first, const Ast& second) const {
  if (first.kind != second.kind || first.children.size() != second.children.size()) return false;
  if (first.kind != AstKind::Apply) {
    return first.text == second.text && (first.kind != AstKind::Token || first.sort == second.sort);
  }
  const auto& family = signature_.overloads(tables_.symbolOfProduction[first.production]);
  return std::ranges::count(family, tables_.symbolOfProduction[second.production]) != 0;
}

bool MacroExpander::sameTree(const Ast& first, const Ast& second) const {
  checkStack();
  return sameHead(first, second) &&
         std::ranges::equal(first.children, second.children,
                            [this](const Ast& a, const Ast& b) { return sameTree(a, b); });
}

/// A tree has its most general overload, so a narrower sort may still hold it.
bool MacroExpander::hasSort(const Ast& tree, SortId sort) const {
  checkStack();
  if (signature_.isSubsort(tree.sort, sort)) return true;
  if (tree.kind == AstKind::Rewrite)
    return hasSort(tree.children[0], sort) && hasSort(tree.children[1], sort);
  if (tree.kind != AstKind::Apply) return false;
  const auto fits = [&](SymbolId id) {
    return signature_.isSubsort(signature_[id].sort, sort) &&
           std::ranges::equal(tree.children, signature_[id].arguments,
                              [this](const Ast& child, SortId of) { return hasSort(child, of); });
  };
  return std::ranges::any_of(signature_.overloads(tables_.symbolOfProduction[tree.production]),
                             fits);
}

Ast MacroExpander::instantiate(const Ast& body, Arguments& arguments, Span span) {
  checkStack();
  if (body.kind == AstKind::Variable) {
    const auto found = arguments.find(body.text);
    if (found == arguments.end()) {
      const bool wildcard = body.text == "?_" || body.text.starts_with("_#");
      return variableTree(wildcard ? "_" : body.text, body.sort, body.span);
    }
    Argument& argument = found->second;
    if (--argument.usesLeft > 0) return *argument.tree;
    return std::move(*argument.tree);
  }
  Ast result{body.kind,   body.dotsBefore, body.dotsAfter, body.sort,
             body.tested, body.production, span,           body.text};
  for (const Ast& child : body.children)
    result.children.push_back(instantiate(child, arguments, span));
  expandTop(result);
  return result;
}

}  // namespace kiln
