#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "semantics/lint/lint.hpp"
#include "semantics/passes/trees.hpp"

namespace kiln::lint {
namespace {

bool hasTerminal(const Syntax& syntax, std::string_view text) {
  return std::ranges::any_of(syntax.productions, [&](const Production& production) {
    return std::ranges::any_of(production.items, [&](const ProductionItem& item) {
      return item.kind == ItemKind::Terminal && item.text == text;
    });
  });
}

bool isConstant(const Syntax& syntax, std::string_view text) {
  return std::ranges::any_of(syntax.productions, [&](const Production& production) {
    return production.items.size() == 1 && production.items[0].kind == ItemKind::Terminal &&
           production.items[0].text == text;
  });
}

void checkVariables(const Syntax& syntax, const Sentence& sentence,
                    std::vector<Diagnostic>& warnings) {
  std::map<std::string_view, std::vector<Span>> uses;
  const auto note = [&](const Ast& node) {
    if (node.kind == AstKind::Variable && node.text[0] >= 'A' && node.text[0] <= 'Z')
      uses[node.text].push_back(node.span);
  };
  forEachNode(sentence.body, note);
  if (sentence.condition) forEachNode(*sentence.condition, note);
  if (sentence.ensures) forEachNode(*sentence.ensures, note);
  for (const auto& [name, spans] : uses) {
    if (spans.size() > 1 || name == "HOLE" || name == "HERE") continue;
    std::string word(name);
    word[0] = static_cast<char>(word[0] - 'A' + 'a');
    warnings.push_back(warning(
        spans[0], fmt::format("the variable `{}` is never used", name),
        isConstant(syntax, word)
            ? fmt::format(
                  "a word with a capital is a variable, and matches anything; did you mean `{}`?",
                  word)
            : fmt::format("if that is meant, write `_{}` or `_`", name)));
  }
}

/// `A + B => A + B`, by someone who took the language's operator for the built-in one.
void checkProgress(const Syntax& syntax, const Sources& sources, const Ast& rewrite,
                   std::vector<Diagnostic>& warnings) {
  const Ast& left = rewrite.children[0];
  const Ast& right = rewrite.children[1];
  if (left.kind != AstKind::Apply || left.production != right.production) return;
  const std::vector<ProductionItem>& items = syntax.productions[left.production].items;
  if (items.size() != 3 || left.children.size() != 2 || items[1].kind != ItemKind::Terminal) return;
  const std::string builtIn = items[1].text + "Int";
  if (showAst(syntax, left) != showAst(syntax, right) || !hasTerminal(syntax, builtIn)) return;
  warnings.push_back(
      warning(right.span,
              fmt::format("this rewrites {} to itself, for ever", quote(sources.code(right.span))),
              fmt::format("`{}` only builds a term of your language; `{}` computes", items[1].text,
                          builtIn)));
}

}  // namespace

void checkSentence(const Syntax& syntax, const Sources& sources, const Sentence& sentence,
                   std::vector<Diagnostic>& warnings) {
  checkVariables(syntax, sentence, warnings);
  const Ast* only = nullptr;
  std::size_t rewrites = 0;
  forEachNode(sentence.body, [&](const Ast& node) {
    if (node.kind == AstKind::Rewrite && ++rewrites == 1) only = &node;
  });
  if (rewrites == 1) checkProgress(syntax, sources, *only, warnings);
}

}  // namespace kiln::lint
