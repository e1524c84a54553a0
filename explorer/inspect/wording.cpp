#include "explorer/inspect/wording.hpp"

#include <fmt/core.h>

#include "semantics/printer/printer.hpp"

namespace kiln::explorer {

std::string quoted(const Definition& definition, Term term) {
  constexpr std::size_t kLongest = 80;
  if (term.is(Term::atom(definition.layout().none))) return "no cell";
  return "`" + printBrief(definition, term, kLongest) + "`";
}

std::string ruleName(const Definition& definition, const RuleInfo& rule) {
  const std::string place = definition.sources().describe(rule.span);
  if (rule.kind == RuleKind::Heating) return fmt::format("heating ({})", place);
  if (rule.kind == RuleKind::Cooling) return fmt::format("cooling ({})", place);
  return rule.label.empty() ? place : fmt::format("{} ({})", rule.label, place);
}

std::string formOf(const Definition& definition, SymbolId symbol) {
  const Production* production = definition.production(symbol);
  if (production == nullptr) return definition.signature()[symbol].name;
  std::string form;
  bool afterWord = false;
  for (const ProductionItem& item : production->items) {
    const std::string text = item.kind == ItemKind::NonTerminal ? "_" : item.text;
    const bool hugs = text == ")" || text == "]" || text == "," || text == ";" ||
                      (text == "(" && afterWord) || form.ends_with('(') || form.ends_with('[');
    form += (form.empty() || hugs || text.empty() ? "" : " ") + text;
    afterWord = item.kind == ItemKind::Terminal;
  }
  return form;
}

const std::string& sortName(const Definition& definition, SortId sort) {
  return definition.signature().sorts()[sort].name;
}

}  // namespace kiln::explorer
