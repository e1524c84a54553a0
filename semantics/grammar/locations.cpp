#include "semantics/grammar/locations.hpp"

#include <algorithm>

#include "rewriter/term/stack.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

std::string stringLiteral(std::string_view value) {
  std::string literal = "\"";
  for (const char c : value) {
    if (c == '"' || c == '\\' || c == '\n') literal += '\\';
    literal += c == '\n' ? 'n' : c;
  }
  return literal + '"';
}

class Locator {
 public:
  Locator(const Syntax& syntax, const SourceFile& file, ProductionId location)
      : syntax_(syntax), location_(location), path_(stringLiteral(file.path)), positions_{{1, 1}} {
    for (const char c : file.text) {
      const auto [line, column] = positions_.back();
      positions_.push_back(c == '\n' ? Position{line + 1, 1}
                                     : Position{line, column + !continuesCharacter(c)});
    }
  }

  void visit(Ast& tree, SortId expected) {
    checkStack();
    if (tree.kind == AstKind::Apply) {
      const std::vector<SortId> places = syntax_.productions[tree.production].argumentSorts();
      for (std::size_t i = 0; i < places.size(); ++i) visit(tree.children[i], places[i]);
    }
    if (isLocated(expected) || isLocated(tree.sort))
      wrap(tree, isLocated(tree.sort) ? tree.sort : expected);
  }

 private:
  bool isLocated(SortId sort) const { return syntax_.sorts[sort].attributes.has("locations"); }

  void wrap(Ast& tree, SortId sort) const {
    const Span span = tree.span;
    Ast wrapper{.sort = sort, .production = location_, .span = span};
    wrapper.children.push_back(std::move(tree));
    const auto addToken = [&](SortId tokenSort, std::string text) {
      wrapper.children.push_back(
          {.kind = AstKind::Token, .sort = tokenSort, .span = span, .text = std::move(text)});
    };
    addToken(sorts::kString, path_);
    for (const std::uint32_t offset : {span.begin, span.end}) {
      addToken(sorts::kInt, std::to_string(positions_[offset].line));
      addToken(sorts::kInt, std::to_string(positions_[offset].column));
    }
    tree = std::move(wrapper);
  }

  const Syntax& syntax_;
  ProductionId location_;
  std::string path_;
  std::vector<Position> positions_;  ///< Of each byte, and of the end.
};

}  // namespace

void addLocations(Ast& program, SortId sort, const Syntax& syntax, const Sources& sources) {
  const auto location = std::ranges::find(syntax.productions, "#location", &Production::label);
  if (location == syntax.productions.end() || location->argumentSorts().size() != 6) return;
  Locator(syntax, sources.files[program.span.file], location - syntax.productions.begin())
      .visit(program, sort);
}

}  // namespace kiln
