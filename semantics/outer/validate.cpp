// Faults in declarations that show once every name is resolved.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "semantics/outer/declare.hpp"
#include "semantics/sorts/order.hpp"

namespace kiln::outer {
namespace {

class Validator {
 public:
  Validator(const Syntax& syntax, Diagnostics& diagnostics)
      : syntax_(syntax),
        order_(syntax, Bits(syntax.modules.size()).set()),
        diagnostics_(diagnostics) {}

  void run() {
    checkSubsortCycles();
    for (const kiln::Production& production : syntax_.productions) {
      checkSymbolIsUnique(production);
      if (production.kind == ProductionKind::Bracket) checkBracket(production);
      if (production.kind == ProductionKind::Layout) checkLayout(production);
      if (production.kind == ProductionKind::ListCons) checkList(production);
    }
  }

 private:
  const std::string& name(SortId sort) const { return syntax_.sorts[sort].name; }

  void checkSubsortCycles() {
    for (auto edge = syntax_.subsorts.rbegin(); edge != syntax_.subsorts.rend(); ++edge) {
      if (!order_.below(edge->supersort, edge->subsort)) continue;
      return diagnostics_.error(
          edge->span,
          fmt::format("the subsorts form a cycle: {} both includes {} and is included in it",
                      name(edge->supersort), name(edge->subsort)));
    }
  }

  /// Two notations may share a symbol, if they agree on its sorts.
  void checkSymbolIsUnique(const kiln::Production& production) {
    const kiln::Production& first =
        *symbols_.try_emplace(production.label, &production).first->second;
    if (&first == &production) return;
    if (first.sort == production.sort && first.argumentSorts() == production.argumentSorts())
      return;
    diagnostics_.error(production.span,
                       fmt::format("the symbol {} is taken", quote(production.label)),
                       "to overload it, write `overload(...)` in place of `symbol(...)`",
                       {{"it is first given here, with other sorts", first.span}});
  }

  void checkBracket(const kiln::Production& bracket) {
    const std::vector<SortId> inner = bracket.argumentSorts();
    if (inner.size() == 1 && order_.below(inner[0], bracket.sort)) return;
    diagnostics_.error(
        bracket.span,
        fmt::format("a bracket leaves no node, so it must hold exactly one term, of sort {}",
                    name(bracket.sort)));
  }

  void checkLayout(const kiln::Production& layout) {
    const auto isTerminal = [](const ProductionItem& item) {
      return item.kind == ItemKind::Terminal && !item.text.empty();
    };
    const std::vector<ProductionItem>& items = layout.items;
    const bool wellFormed = layout.attributes.has("nested")
                                ? items.size() == 2 && std::ranges::all_of(items, isTerminal)
                                : items.size() == 1 && items[0].kind != ItemKind::NonTerminal;
    if (wellFormed) return;
    diagnostics_.error(layout.span, "layout is one terminal or regular expression",
                       "a comment that nests is written \"/*\" \"*/\" [nested]");
  }

  void checkList(const kiln::Production& list) {
    if (list.sort <= sorts::kBag) {
      return diagnostics_.error(
          list.span, fmt::format("the built-in sort {} cannot be made a list", name(list.sort)),
          "give the list a sort of its own");
    }
    if (list.items[0].sort == list.sort) {
      return diagnostics_.error(list.span,
                                fmt::format("{} cannot be a list of itself", name(list.sort)));
    }
    const kiln::Production& first = *lists_.try_emplace(list.sort, &list).first->second;
    if (&first == &list) return;
    diagnostics_.error(list.span, fmt::format("{} is already a list", name(list.sort)), {},
                       {{"it is first declared here", first.span}});
  }

  const Syntax& syntax_;
  SortOrder order_;
  Diagnostics& diagnostics_;
  std::map<std::string_view, const kiln::Production*> symbols_;
  std::map<SortId, const kiln::Production*> lists_;
};

}  // namespace

void validateSyntax(const Syntax& syntax, Diagnostics& diagnostics) {
  Validator(syntax, diagnostics).run();
}

}  // namespace kiln::outer
