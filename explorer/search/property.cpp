#include "explorer/search/check.hpp"

namespace kiln::explorer {
namespace {

/// Whether the text has a sign of formulas that K's Bool terms lack.
bool looksLikeFormula(std::string_view text) {
  const auto has = [&](std::string_view sign) { return text.find(sign) != std::string_view::npos; };
  return has("{") || has("&&") || has("||") || has("[]") || has("<>") || text.starts_with('!');
}

Property compileAtoms(Definition& definition, const ParsedFormula& parsed) {
  Property property{parsed.formula};
  for (const auto& [span, isPattern] : parsed.atoms) {
    const std::string text(definition.sources().text(span));
    property.atomNames.push_back(isPattern ? "{" + text + "}" : text);
    property.atoms.push_back(isPattern ? definition.compilePattern(span)
                                       : definition.compileTest(span));
  }
  return property;
}

}  // namespace

Property compileFormula(Definition& definition, Span text) {
  return compileAtoms(definition, parseFormula(definition.sources(), text));
}

Property compileInvariant(Definition& definition, Span text) {
  ParsedFormula parsed;
  try {
    parsed = parseFormula(definition.sources(), text);
  } catch (const SourceError&) {
    if (looksLikeFormula(definition.sources().text(text))) throw;
    parsed.formula.add(Formula::Kind::Atom);
    parsed.atoms.push_back({text});
  }
  if (parsed.formula.isTemporal()) {
    fail(definition.sources(), text,
         "an invariant is about one state, and has no temporal operator",
         "give the formula to `--ltl`");
  }
  return compileAtoms(definition, parsed);
}

}  // namespace kiln::explorer
