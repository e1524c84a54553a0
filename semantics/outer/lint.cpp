#include "semantics/outer/lint.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rewriter/term/stack.hpp"
#include "semantics/sorts/order.hpp"

namespace kiln::outer {
namespace {

void checkDeprecations(const Ast& tree, const Syntax& syntax, Diagnostics& diagnostics) {
  checkStack();
  if (tree.kind == AstKind::Apply &&
      syntax.productions[tree.production].attributes.has("deprecated")) {
    diagnostics.warn(tree.span,
                     syntax.showProduction(syntax.productions[tree.production]) + " is deprecated");
  }
  for (const Ast& child : tree.children) checkDeprecations(child, syntax, diagnostics);
}

std::string importHelp(const Syntax& syntax, SortId sort) {
  for (const kiln::Module& module : syntax.modules) {
    if (std::ranges::count(module.sorts, sort) != 0)
      return fmt::format("add `imports {}`", module.name);
  }
  return {};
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
            : importHelp(syntax, sort));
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

void checkPatternsAreTokens(const Syntax& syntax, Diagnostics& diagnostics) {
  for (const kiln::Production& production : syntax.productions) {
    if (production.kind != ProductionKind::Plain || production.items.size() != 1 ||
        production.items[0].kind != ItemKind::Regex)
      continue;
    diagnostics.warn(production.span, "every text that this matches gives the same term",
                     "to keep the text, mark it `[token]`");
  }
}

void checkDeprecations(const Sentence& sentence, const Syntax& syntax, Diagnostics& diagnostics) {
  checkDeprecations(sentence.body, syntax, diagnostics);
  if (sentence.condition) checkDeprecations(*sentence.condition, syntax, diagnostics);
}

}  // namespace kiln::outer
