// A rule runs up to the next keyword and is parsed in the user's own syntax. So a slip in K's part
// of it is first read as a term, and the parser's account of it would be about that term.
#include <fmt/core.h>

#include <algorithm>

#include "semantics/grammar/faulty_text.hpp"
#include "semantics/outer/scan.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

using Finding = std::optional<Diagnostic>;

std::string_view nameOfTag(std::string_view tag) {
  tag.remove_prefix(tag.starts_with("</") ? 2 : 1);
  return tag.substr(0, tag.size() - 1);
}

class FrameInspector {
 public:
  explicit FrameInspector(const FaultyText& faulty)
      : faulty_(faulty), text_(faulty.text), lexemes_(lexemesOf(text_)) {
    const auto reaches = [&](const Lexeme& lexeme) { return lexeme.end > faulty.fault.begin; };
    refused_ = std::ranges::find_if(lexemes_, reaches) - lexemes_.begin();
  }

  Finding inspect() const {
    if (lexemes_.empty()) return std::nullopt;
    const bool configuration = faulty_.dialect.options().configuration;
    Finding found = configuration ? malformedTag() : unknownCell();
    if (!found) found = nextSentence();
    if (!found) found = configuration ? unclosedCell() : label();
    if (!found) found = earlyAttributes();
    return found ? found : foreignComment();
  }

 private:
  std::string_view at(std::size_t index) const {
    return index < lexemes_.size() ? lexemes_[index].text : std::string_view();
  }
  bool parses(std::string_view text) const { return !faulty_.faultOf(std::string(text)); }
  Diagnostic blame(std::size_t first, std::size_t last, std::string message,
                   std::string help) const {
    return {faulty_.spanOf(lexemes_[first].begin, lexemes_[last].end), std::move(message),
            std::move(help)};
  }
  std::size_t lineEnd(std::size_t index) const {
    return std::min(text_.find('\n', lexemes_[index].begin), text_.size());
  }

  Finding unknownCell() const {
    if (refused_ == lexemes_.size() || lexemes_[refused_].kind != Lexeme::Kind::Tag) return {};
    if (faulty_.isTerminal(at(refused_)) || at(refused_).starts_with("</")) return {};
    std::vector<std::string> tags;
    for (const CellSyntax& cell : faulty_.dialect.syntax().cells) {
      if (cell.name != "generatedTop") tags.push_back(fmt::format("<{}>", cell.name));
    }
    std::string help = suggest(at(refused_), {tags.begin(), tags.end()});
    if (help.empty()) {
      constexpr std::size_t kMostListed = 8;
      help = "add it to the `configuration`";
      if (tags.size() <= kMostListed) help += ", or write " + alternatives(tags);
    }
    return blame(refused_, refused_, fmt::format("the configuration has no cell {}", at(refused_)),
                 help);
  }

  Finding malformedTag() const {
    if (refused_ == lexemes_.size()) return {};
    if (lexemes_[refused_].kind == Lexeme::Kind::Tag) {
      std::string name(nameOfTag(at(refused_)));
      if (at(refused_).starts_with("</") && refused_ > 0 && at(refused_ - 1).ends_with('>')) {
        return blame(refused_, refused_, fmt::format("the cell <{}> has no initial value", name),
                     "give it one, such as `.Map`, `.List`, `.K` or `0`; that also sets its sort");
      }
      if (name.find('_') == name.npos) return {};
      std::ranges::replace(name, '_', '-');
      return blame(refused_, refused_, "a cell's name has only letters, digits and `-`",
                   fmt::format("write `<{}>`", name));
    }
    // Within `<name key=value>`, the parser stops at the `<` or at the name.
    const std::size_t open = at(refused_) == "<" ? refused_ : refused_ - 1;
    if (at(open) != "<") return {};
    for (std::size_t index = open + 2; index + 1 < lexemes_.size(); ++index) {
      if (at(index).find('>') != std::string_view::npos) break;
      if (!at(index).starts_with('=') || at(index + 1).starts_with('"')) continue;
      const std::size_t begin = lexemes_[index].begin + 1;
      const std::string_view value = trim(text_.substr(begin, text_.find('>', begin) - begin));
      const std::string lookAlike = explainLookAlike(value);
      return blame(index - 1, index, "the value of a cell's attribute must be in double quotes",
                   !lookAlike.empty() ? lookAlike
                                      : fmt::format("write `{}=\"{}\"`", at(index - 1),
                                                    value.substr(0, value.find_first_of(" \t\n"))));
    }
    return {};
  }

  Finding unclosedCell() const {
    if (refused_ != lexemes_.size()) return {};
    for (std::size_t index = lexemes_.size(); index-- > 0;) {
      const bool plain = lexemes_[index].kind == Lexeme::Kind::Tag && at(index)[1] != '/';
      const bool attributed = at(index) == "<" && at(index + 3).starts_with('=');
      if (!plain && !attributed) continue;
      const std::string_view name = plain ? nameOfTag(at(index)) : at(index + 1);
      const std::string closer = fmt::format("</{}>", name);
      if (text_.find(closer) != text_.npos) continue;
      return blame(index, index + !plain, fmt::format("the cell <{}> is never closed", name),
                   fmt::format("write `{}` after its content", closer));
    }
    return {};
  }

  /// A line that was meant to start a sentence, but has not the keyword for it.
  Finding nextSentence() const {
    std::size_t first = std::min(refused_, lexemes_.size() - 1);
    while (first > 0 && lineEnd(first - 1) > lexemes_[first].begin) --first;
    if (first == 0) return {};
    const std::string_view word = at(first);
    const std::size_t begin = lexemes_[first].begin;
    if (!parses(text_.substr(0, begin))) return {};
    if (word == "imports" || word == "import") {
      return blame(first, first, "an import cannot follow a rule or a configuration",
                   "move it up, to the start of the module");
    }
    const std::string message =
        fmt::format("syntax error: expected a sentence or `endmodule`, found {}", quote(word));
    std::string help = faulty_.isTerminal(word) ? "" : suggest(word, outer::sentenceKeywords());
    if (help.empty() && at(first + 1) == "::=") help = "write `syntax` before it";
    if (help.empty() && text_.find("=>", begin) != text_.npos && parses(text_.substr(begin)))
      help = "write `rule` before it";
    return help.empty() ? Finding() : blame(first, first, message, help);
  }

  Finding label() const {
    const bool bracketed = at(0) == "[";
    const std::size_t name = bracketed ? 1 : 0;
    const std::size_t last = name + 1;
    if (last >= lexemes_.size() || lexemes_[name].kind != Lexeme::Kind::Word) return {};
    // `X:Srot` is a variable with a misspelt sort.
    if (!bracketed && (at(name)[0] < 'a' || lexemes_[last].end == text_.size() ||
                       !isBlank(text_[lexemes_[last].end])))
      return {};
    if (at(last) != (bracketed ? "]" : ":") || !parses(text_.substr(lexemes_[last].end))) return {};
    return blame(0, last, "syntax error: a rule's label has brackets and a colon",
                 fmt::format("write `[{}]:`", at(name)));
  }

  Finding earlyAttributes() const {
    const auto condition = std::ranges::find(lexemes_, "requires", &Lexeme::text);
    const std::size_t close = condition - lexemes_.begin() - 1;
    if (condition == lexemes_.end() || at(close) != "]") return {};
    std::size_t open = close;
    while (open > 0 && at(open) != "[") --open;
    if (refused_ < open || refused_ > close ||
        !parses(fmt::format("{} {}", text_.substr(0, lexemes_[open].begin),
                            text_.substr(condition->begin)))) {
      return {};
    }
    return blame(open, close, "syntax error: attributes come last in a rule",
                 "move them after the condition");
  }

  Finding foreignComment() const {
    for (const std::size_t index : {refused_, refused_ - 1}) {
      if (at(index) != "#" && at(index) != "--" && at(index) != "%") continue;
      const std::size_t end = lineEnd(index);
      // An operator has one operand after it; a remark starts with a word that is no variable.
      const std::string_view next = at(index + 1);
      const bool remark = at(index) == "#" || (!next.empty() && next[0] >= 'a' && next[0] <= 'z');
      if (!remark ||
          !parses(fmt::format("{}{}", text_.substr(0, lexemes_[index].begin), text_.substr(end))))
        continue;
      return blame(index, index, fmt::format("syntax error: unexpected {}", quote(at(index))),
                   "a comment starts with `//`");
    }
    return {};
  }

  const FaultyText& faulty_;
  std::string_view text_;
  std::vector<Lexeme> lexemes_;
  std::size_t refused_ = 0;  ///< The lexeme at the fault; their number at the end of the text.
};

}  // namespace

std::optional<Diagnostic> findFaultInFrame(const FaultyText& faulty) {
  return FrameInspector(faulty).inspect();
}

}  // namespace kiln
