#include "semantics/outer/lint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rewriter/term/stack.hpp"
#include "semantics/sorts/order.hpp"

namespace kiln::outer {
namespace {

const std::vector<std::string_view>& knownAttributes() {
  // clang-format off
  static const std::vector<std::string_view> keys = {
      "alias", "alias-rec", "all-path", "anywhere", "applyPriority", "assoc", "avoid", "binder",
      "bracket", "cell", "circularity", "color", "colors", "comm", "concrete", "constructor",
      "context", "cool", "depends", "deprecated", "element", "exit", "format", "freshGenerator",
      "function", "functional", "group", "haskell", "heap", "heat", "hook", "hybrid", "idem",
      "impure", "index", "initial", "injective", "internal", "kast", "klabel", "kore", "label",
      "latex", "left", "lemma", "locations", "macro", "macro-rec", "maincell", "memo",
      "multiplicity", "name", "nested", "no-evaluators", "non-assoc", "non-executable", "not-lr1",
      "one-path", "overload", "owise", "parser", "prec", "prefer", "preserves-definedness",
      "priority", "private", "public", "result", "returnsUnit", "right", "seqstrict",
      "simplification", "smt-hook", "smt-lemma", "smtlib", "stream", "strict", "structural",
      "supercool", "superheat", "symbol", "symbolic", "terminator-symbol", "token", "total",
      "transition", "trusted", "type", "unboundVariables", "unit", "unparseAvoid", "unused",
      "update", "weight", "wrapElement"};
  // clang-format on
  return keys;
}

void checkDeprecations(const Ast& tree, const Syntax& syntax, Diagnostics& diagnostics) {
  checkStack();
  if (tree.kind == AstKind::Apply &&
      syntax.productions[tree.production].attributes.has("deprecated")) {
    diagnostics.warn(tree.span,
                     syntax.showProduction(syntax.productions[tree.production]) + " is deprecated");
  }
  for (const Ast& child : tree.children) checkDeprecations(child, syntax, diagnostics);
}

/// For each module, the sorts that it or its imports declare, and those that need no declaration.
std::vector<Bits> sortsInScope(const Syntax& syntax) {
  Bits everywhere(syntax.sorts.size());
  for (const SortId sort : {sorts::kK, sorts::kKItem, sorts::kBool, sorts::kBag})
    everywhere.set(sort);
  for (const Subsort& subsort : syntax.subsorts) {
    if (subsort.supersort == sorts::kBag) everywhere.set(subsort.subsort);
  }
  std::vector<Bits> scopes;
  for (const kiln::Module& module : syntax.modules) {
    Bits scope = everywhere;
    for (const kiln::Import& import : module.imports) scope |= scopes[import.module];
    for (const SortId sort : module.sorts) scope.set(sort);
    scopes.push_back(std::move(scope));
  }
  return scopes;
}

}  // namespace

bool isKnownAttribute(std::string_view key) {
  return std::ranges::find(knownAttributes(), key) != knownAttributes().end();
}

void checkAttributes(const Attributes& attributes, Diagnostics& diagnostics) {
  for (const Attribute& attribute : attributes.entries) {
    if (attributes.find(attribute.key)->value != attribute.value) {
      diagnostics.warn(attribute.span, fmt::format("only the first `{}` counts", attribute.key));
    }
    if (attribute.key == "total" && !attributes.has("function")) {
      diagnostics.warn(attribute.span, "`total` has no meaning without `function`");
    }
    if (isKnownAttribute(attribute.key)) continue;
    // Older definitions name groups by bare attributes, so an unknown one is not an error.
    std::string help = suggest(attribute.key, knownAttributes());
    if (help.empty()) continue;
    diagnostics.warn(attribute.span,
                     fmt::format("the attribute `{}` has no meaning", attribute.key),
                     std::move(help));
  }
}

void checkSortsAreImported(const Syntax& syntax, Diagnostics& diagnostics) {
  std::vector<Bits> scopes = sortsInScope(syntax);
  const auto check = [&](SortId sort, ModuleId module, Span span) {
    if (scopes[module].test_set(sort)) return;
    diagnostics.warn(
        span,
        fmt::format("the module {} uses the sort {} but imports no module that declares it",
                    syntax.modules[module].name, syntax.sorts[sort].name),
        sort <= sorts::kList
            ? "the built-in sorts come with DOMAINS, and their literals with DOMAINS-SYNTAX"
            : "");
  };
  for (const Subsort& subsort : syntax.subsorts)
    check(subsort.subsort, subsort.module, subsort.span);
  for (const kiln::Production& production : syntax.productions) {
    for (const SortId sort : production.argumentSorts())
      check(sort, production.module, production.span);
  }
}

void checkBuiltInSortsAreClosed(const Syntax& syntax, Diagnostics& diagnostics) {
  constexpr std::string_view kNoConstructor[] = {"function",  "hook",  "macro",
                                                 "macro-rec", "alias", "alias-rec"};
  for (const kiln::Production& production : syntax.productions) {
    const bool builtIn = production.sort >= sorts::kInt && production.sort <= sorts::kList;
    if (!builtIn || production.kind != ProductionKind::Plain) continue;
    if (std::ranges::any_of(kNoConstructor,
                            [&](std::string_view key) { return production.attributes.has(key); }))
      continue;
    diagnostics.warn(
        production.span,
        fmt::format("this adds a constructor to {}, whose built-in operations cannot take it",
                    syntax.sorts[production.sort].name),
        "mark it `function` or `macro`, or give it a sort of its own");
  }
}

void checkDeprecations(const Sentence& sentence, const Syntax& syntax, Diagnostics& diagnostics) {
  checkDeprecations(sentence.body, syntax, diagnostics);
  if (sentence.condition) checkDeprecations(*sentence.condition, syntax, diagnostics);
}

}  // namespace kiln::outer
