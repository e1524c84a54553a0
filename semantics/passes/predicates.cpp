#include "semantics/passes/predicates.hpp"

#include "semantics/passes/trees.hpp"

namespace kiln {

void declarePredicateSorts(Syntax& syntax) {
  for (const Production& production : syntax.productions) {
    const std::string& label = production.label;
    const bool isPredicate = label.size() > 2 && label.starts_with("is") &&
                             label.find('(') == label.npos && production.sort == sorts::kBool &&
                             production.argumentSorts() == std::vector{sorts::kK};
    if (isPredicate && !syntax.findSort(label.substr(2))) {
      syntax.sorts.push_back({.name = label.substr(2), .span = production.span});
    }
  }
}

void declarePredicates(Signature& signature, const std::vector<SourceRule>& rules) {
  for (const SourceRule& rule : rules) {
    const Ast& head = leftHead(rule.sentence.body);
    if (head.kind != AstKind::SortTest) continue;
    const std::string name = "is" + signature.sorts()[head.tested].name;
    const auto declared = signature.findSymbol(name);
    if (declared && signature[*declared].kind == SymbolKind::Function &&
        signature[*declared].sort == sorts::kBool &&
        signature[*declared].arguments == std::vector{sorts::kK}) {
      continue;
    }
    signature.addSymbol({.name = name,
                         .kind = SymbolKind::Function,
                         .sort = sorts::kBool,
                         .arguments = {sorts::kK}});
  }
}

void completePredicates(const Vocabulary& words, Emitter& emitter) {
  const auto& declarations = words.tables().syntax.sorts;
  for (SortId sort = 0; sort < declarations.size(); ++sort) {
    const auto function = words.predicate(sort);
    if (!function) continue;
    for (const bool holds : {true, false}) {
      Draft draft;
      draft.rule = {.function = *function,
                    .arguments = {draft.addVariable(holds ? sort : sorts::kK)},
                    .results = {booleanPattern(holds)},
                    .priority = holds ? kDefaultPriority : kLastPriority};
      emitter.emit(std::move(draft),
                   {.span = declarations[sort].span, .kind = RuleKind::Generated});
    }
  }
}

}  // namespace kiln
