#include "semantics/outer/attribute_check.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kiln::outer {
namespace {

using Keys = std::vector<std::string_view>;

/// Those that change what kiln does with the bearer.
const Keys& keysOf(Bearer bearer) {
  // clang-format off
  static const Keys keys[] = {
      {"hook", "locations", "name", "token"},
      {"alias", "alias-rec", "applyPriority", "assoc", "avoid", "binder", "bracket", "comm",
       "deprecated", "format", "freshGenerator", "function", "group", "hook", "hybrid", "idem",
       "impure", "klabel", "left", "macro", "macro-rec", "memo", "nested", "non-assoc", "overload",
       "prec", "prefer", "private", "public", "result", "right", "seqstrict", "strict", "symbol",
       "terminator-symbol", "token", "total", "unit", "weight"},
      {"alias", "alias-rec", "anywhere", "context", "cool", "heat", "label", "macro", "macro-rec",
       "non-executable", "owise", "priority", "result", "simplification", "symbolic"},
      {"default", "exit", "heap", "initial", "lines", "maincell", "multiplicity", "stream", "type"}};
  // clang-format on
  return keys[static_cast<int>(bearer)];
}

const Keys& allKeys() {
  static const Keys all = [] {
    // clang-format off
    Keys keys = {
        "all-path", "cell", "circularity", "color", "colors", "concrete", "constructor", "depends",
        "element", "functional", "haskell", "index", "injective", "internal", "kast", "kore",
        "latex", "lemma", "no-evaluators", "not-lr1", "one-path", "onlyLabel", "parser",
        "preserves-definedness", "returnsUnit", "smt-hook", "smt-lemma", "smtlib", "structural",
        "supercool", "superheat", "transition", "trusted", "unboundVariables", "unparseAvoid",
        "unused", "update", "wrapElement"};
    // clang-format on
    for (const Bearer bearer : {Bearer::Sort, Bearer::Production, Bearer::Rule, Bearer::Cell})
      std::ranges::copy(keysOf(bearer), std::back_inserter(keys));
    return keys;
  }();
  return all;
}

/// One letter added, dropped or changed, or two neighbours swapped.
bool isOneSlipApart(std::string_view a, std::string_view b) {
  const std::size_t same = std::ranges::mismatch(a, b).in1 - a.begin();
  a.remove_prefix(same);
  b.remove_prefix(same);
  if (a.size() < b.size()) std::swap(a, b);
  if (a.size() != b.size()) return a.substr(1) == b;
  if (a.empty()) return false;
  return a.substr(1) == b.substr(1) || (a[0] == b[1] && a[1] == b[0] && a.substr(2) == b.substr(2));
}

void checkUnknown(const Attribute& attribute, Bearer bearer, Diagnostics& diagnostics) {
  const std::string& key = attribute.key;
  for (const std::string_view known : keysOf(bearer)) {
    if (!isOneSlipApart(key, known)) continue;
    return diagnostics.error(attribute.span, fmt::format("there is no attribute `{}`", key),
                             fmt::format("did you mean `{}`?", known));
  }
  std::string help = key == "otherwise" ? "did you mean `owise`?" : suggest(key, allKeys());
  if (help.empty() && bearer != Bearer::Cell && bearer != Bearer::Sort && attribute.value.empty())
    help = fmt::format("if it is a tag, write `group({})`", key);
  diagnostics.warn(attribute.span, fmt::format("the attribute `{}` has no meaning", key),
                   std::move(help));
}

void checkBearer(const Attribute& attribute, Bearer bearer, Diagnostics& diagnostics) {
  static const Keys ofProductions = {"bracket",   "function", "left",  "non-assoc", "right",
                                     "seqstrict", "strict",   "token", "total"};
  static const Keys ofRules = {"owise", "priority"};
  const bool onRule = bearer == Bearer::Rule;
  if (!onRule && bearer != Bearer::Production) return;
  if (std::ranges::count(onRule ? ofProductions : ofRules, attribute.key) == 0) return;
  diagnostics.warn(
      attribute.span,
      fmt::format("`{}` has no effect on a {}", attribute.key, onRule ? "rule" : "production"),
      onRule ? "move it to the production, in the `syntax` sentence"
      : attribute.key == "priority"
          ? "it orders rules; to order operators, write `>` between their productions"
          : "move it to the rule");
}

}  // namespace

bool isKnownAttribute(std::string_view key) {
  return std::ranges::find(allKeys(), key) != allKeys().end();
}

void checkAttributes(const Attributes& attributes, Bearer bearer, Diagnostics& diagnostics,
                     const std::set<std::string>& groups) {
  for (const Attribute& attribute : attributes.entries) {
    if (attributes.find(attribute.key)->value != attribute.value) {
      diagnostics.warn(attribute.span, fmt::format("only the first `{}` counts", attribute.key));
    }
    if (attribute.key == "total" && bearer != Bearer::Rule && !attributes.has("function")) {
      diagnostics.warn(attribute.span, "`total` has no meaning without `function`");
    }
    if (isKnownAttribute(attribute.key)) {
      checkBearer(attribute, bearer, diagnostics);
    } else if (!groups.contains(attribute.key)) {
      checkUnknown(attribute, bearer, diagnostics);
    }
  }
}

}  // namespace kiln::outer
