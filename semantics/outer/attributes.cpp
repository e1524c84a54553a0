#include <fmt/core.h>

#include <algorithm>

#include "semantics/outer/declare.hpp"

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
      "update", "wrapElement"};
  // clang-format on
  return keys;
}

}  // namespace

bool isKnownAttribute(std::string_view key) {
  return std::ranges::find(knownAttributes(), key) != knownAttributes().end();
}

void checkAttributes(const Attributes& attributes, Diagnostics& diagnostics) {
  for (const Attribute& attribute : attributes.entries) {
    if (isKnownAttribute(attribute.key)) continue;
    // Older definitions name groups by bare attributes, so an unknown one is not an error.
    std::string help = suggest(attribute.key, knownAttributes());
    if (help.empty()) continue;
    diagnostics.warn(attribute.span,
                     fmt::format("the attribute `{}` has no meaning", attribute.key),
                     std::move(help));
  }
}

}  // namespace kiln::outer
