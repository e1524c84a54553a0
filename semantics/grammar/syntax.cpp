#include "semantics/grammar/syntax.hpp"

#include <fmt/core.h>

namespace kiln {

std::optional<SortId> Syntax::findSort(std::string_view name) const {
  for (SortId sort = 0; sort < sorts.size(); ++sort) {
    if (sorts[sort].name == name) return sort;
  }
  for (const SortSynonym& synonym : synonyms) {
    if (synonym.name == name) return synonym.sort;
  }
  return std::nullopt;
}

std::optional<ModuleId> Syntax::findModule(std::string_view name) const {
  for (ModuleId module = modules.size(); module-- > 0;) {
    if (modules[module].name == name) return module;
  }
  return std::nullopt;
}

std::string Syntax::shortLabel(const Production& production) const {
  std::string label;
  for (const ProductionItem& item : production.items) {
    if (item.kind != ItemKind::Regex) label += item.kind == ItemKind::Terminal ? item.text : "_";
  }
  return label + "_" + modules[production.module].name;
}

std::string Syntax::showProduction(const Production& production) const {
  std::string text = sorts[production.sort].name + " ::=";
  if (production.kind == ProductionKind::ListCons) {
    return fmt::format("{} {}List{{{}, \"{}\"}}", text, production.nonEmpty ? "Ne" : "",
                       sorts[production.items[0].sort].name, production.items[1].text);
  }
  for (const ProductionItem& item : production.items) {
    text += item.kind == ItemKind::NonTerminal
                ? " " + sorts[item.sort].name
                : fmt::format(" {}\"{}\"", item.kind == ItemKind::Regex ? "r" : "", item.text);
  }
  return text;
}

}  // namespace kiln
