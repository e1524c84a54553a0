#include "semantics/sorts/order.hpp"

#include <algorithm>

namespace kiln {

Bits importedModules(const Syntax& syntax, ModuleId module) {
  Bits modules(syntax.modules.size());
  modules.set(module);
  for (ModuleId importer = module + 1; importer-- > 0;) {
    if (!modules[importer]) continue;
    for (const Import& import : syntax.modules[importer].imports) modules.set(import.module);
  }
  return modules;
}

SortOrder::SortOrder(const Syntax& syntax, const Bits& modules, Kind kind)
    : below_(syntax.sorts.size(), Bits(syntax.sorts.size())) {
  std::vector<std::pair<SortId, SortId>> edges = {{sorts::kKItem, sorts::kK}};
  for (SortId sort = 0; sort < below_.size(); ++sort) {
    below_[sort].set(sort);
    // Sorts such as #LowerId only help to make the tokens of others.
    if (sort != sorts::kK && syntax.sorts[sort].name[0] != '#') below_[sorts::kKItem].set(sort);
  }
  for (const Subsort& subsort : syntax.subsorts) {
    if (modules[subsort.module] || subsort.supersort == sorts::kBag) {
      edges.emplace_back(subsort.subsort, subsort.supersort);
    }
  }
  for (const Production& production : syntax.productions) {
    if (kind == Kind::Declared || !modules[production.module]) continue;
    const ProductionItem& first = production.items[0];
    if (first.kind != ItemKind::NonTerminal || first.sort <= sorts::kKItem) continue;
    const bool wraps = production.kind == ProductionKind::Plain && production.items.size() == 1;
    if (production.kind == ProductionKind::ListCons || (wraps && kind == Kind::WithWrappers)) {
      edges.emplace_back(first.sort, production.sort);
    }
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto& [subsort, supersort] : edges) {
      if (below_[subsort].is_subset_of(below_[supersort])) continue;
      below_[supersort] |= below_[subsort];
      changed = true;
    }
  }
}

std::vector<SortId> SortOrder::meet(SortId a, SortId b) const {
  if (below(a, b)) return {a};
  if (below(b, a)) return {b};
  std::vector<SortId> greatest;
  forEachBit(below_[a] & below_[b], [&](SortId sort) {
    if (std::ranges::any_of(greatest, [&](SortId other) { return below(sort, other); })) return;
    std::erase_if(greatest, [&](SortId other) { return below(other, sort); });
    greatest.push_back(sort);
  });
  return greatest;
}

}  // namespace kiln
