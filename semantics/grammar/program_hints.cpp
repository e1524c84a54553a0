#include "semantics/grammar/program_hints.hpp"

#include <fmt/core.h>

namespace kiln {

void blameSyntaxModule(const Forest& forest, const Dialect& refusing, const Sources& sources,
                       Diagnostic& fault) {
  const Syntax& syntax = refusing.syntax();
  const Grammar& grammar = refusing.grammar();
  for (const Forest::Item& item : forest.items) {
    const Slot& slot = grammar.slots[item.slot];
    if (!slot.atEnd() || slot.rule == kNone) continue;
    const ProductionId id = grammar.rules[slot.rule].production;
    if (id == kNoProduction || refusing.hasProduction(id) ||
        forest.tokens[item.end].begin < fault.span.begin) {
      continue;
    }
    const Production& production = syntax.productions[id];
    if (syntax.sorts[production.sort].name.starts_with('#')) continue;
    const std::string& reader = syntax.modules[refusing.options().module].name;
    std::string_view owner = syntax.modules[production.module].name;
    if (owner.ends_with(kProgramParsingSuffix)) owner.remove_suffix(kProgramParsingSuffix.size());
    if (!sources.files[production.span.file].embedded) {
      fault.notes.push_back({fmt::format("this production is in {}", owner), production.span});
      fault.help = fmt::format("programs have only the syntax of {}: move it there", reader);
    } else if (production.kind == ProductionKind::Token) {
      fault.help =
          fmt::format("programs have only the syntax of {}; for this {}, it must import {}", reader,
                      syntax.sorts[production.sort].name, owner);
    }
    return;
  }
}

void blameProgramSort(const Forest& forest, const Dialect& dialect, SortId wanted,
                      Diagnostic& fault) {
  const Grammar& grammar = dialect.grammar();
  const ItemId whole = forest.links[forest.items[forest.root].firstLink].child;
  if (whole == kNone) return;
  const SortId sort = grammar.rules[grammar.slots[forest.items[whole].slot].rule].sort;
  const std::vector<SortDeclaration>& sorts = dialect.syntax().sorts;
  if (sort >= sorts.size()) return;
  fault.help = fmt::format("the whole text is of sort {}, but it must be of sort {}",
                           sorts[sort].name, sorts[wanted].name);
}

}  // namespace kiln
