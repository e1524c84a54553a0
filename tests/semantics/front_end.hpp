// A definition given as text, and what the front end makes of it.
#pragma once

#include <string>
#include <vector>

#include "rewriter/term/stack.hpp"
#include "semantics/outer/load.hpp"

namespace kiln::tests {

using Files = std::vector<EmbeddedFile>;

/// Each function returns a tree as `showAst` prints it, or the text of the error.
class FrontEnd {
 public:
  /// The first file is the root.
  explicit FrontEnd(const Files& files, LoadOptions options = {}) {
    options.path = files.front().path;
    options.pathIsBundled = true;
    options.bundled = files;
    error = attempt([&] {
      definition = parseDefinition(options);
      return std::string();
    });
  }
  /// The sentences of one module that imports DOMAINS.
  explicit FrontEnd(const std::string& sentences)
      : FrontEnd(Files{{"test.k", "module TEST imports DOMAINS\n" + sentences + "\nendmodule\n"}}) {
  }

  Ast parse(const std::string& text, std::string_view sort) {
    return parsers_.parseProgram(add(text), definition.syntax.findSort(sort).value());
  }

  std::string program(const std::string& text, std::string_view sort = "Exp") {
    return error.empty() ? attempt([&] { return show(parse(text, sort)); }) : error;
  }

  std::string rule(const std::string& text) {
    return error.empty() ? attempt([&] { return show(parsers_.parseSentence(add(text))); }) : error;
  }

  /// The definition's own last sentence.
  std::string last() { return error.empty() ? show(definition.sentences.back()) : error; }

  std::string warnings() const {
    std::string text;
    for (const Diagnostic& warning : definition.warnings)
      text += render(definition.sources, warning);
    return text;
  }

  template <typename Work>
  static std::string attempt(Work work) {
    std::string result;
    try {
      onLargeStack([&] { result = work(); });
    } catch (const SourceError& failure) {
      return failure.what();
    }
    return result;
  }

  ParsedDefinition definition;
  std::string error;

 private:
  Span add(const std::string& text) {
    return definition.sources.whole(definition.sources.add("input", text));
  }
  std::string show(const Ast& tree) const { return showAst(definition.syntax, tree); }
  std::string show(const Sentence& sentence) const {
    return show(sentence.body) +
           (sentence.condition ? " requires " + show(*sentence.condition) : "") +
           (sentence.ensures ? " ensures " + show(*sentence.ensures) : "");
  }

  Parsers parsers_{definition.syntax, definition.sources};
};

}  // namespace kiln::tests

#define EXPECT_SAYS(actual, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, actual)
