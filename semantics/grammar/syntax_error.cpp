#include "semantics/grammar/syntax_error.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "semantics/source/text.hpp"

namespace kiln {
namespace {

constexpr std::size_t kMostListed = 8;

std::string withArticle(std::string_view sort) {
  return fmt::format("{} {}", std::string_view("AEIO").find(sort[0]) != sort.npos ? "an" : "a",
                     sort);
}

class SyntaxErrorExplainer {
 public:
  SyntaxErrorExplainer(Chart& chart, Dialect& dialect, const Sources& sources, Span text)
      : chart_(chart),
        dialect_(dialect),
        grammar_(dialect.grammar()),
        sources_(sources),
        tokens_(chart.forest().tokens),
        found_(tokens_.back()),
        rest_(sources.code({text.file, found_.begin, text.end})) {
    for (TokenId token = 0; token < grammar_.tokens.size(); ++token) {
      const bool exists = token == kEndOfText || dialect.hasToken(token);
      if (exists && chart.wouldTake(token)) acceptable_.push_back(token);
    }
    widenFound();
  }

  Diagnostic explain() {
    const bool empty = rest_.empty() && tokens_.size() == 1;
    const std::string found = empty           ? "no text at all"
                              : rest_.empty() ? "the end of the text"
                                              : quote(word());
    const std::string expected = expectation();
    Diagnostic result{
        found_,
        expected.empty()
            ? fmt::format("syntax error: unexpected {}", rest_.empty() ? "end of the text" : found)
            : fmt::format("syntax error: expected {}, found {}", expected, found),
        help()};
    if (rest_.empty() && !empty)
      result.span.begin = result.span.end = tokens_[tokens_.size() - 2].end;
    if (const std::optional<Span> open = unclosedBracket()) {
      result.notes.push_back(
          {fmt::format("this {} is still open", quote(sources_.text(*open))), *open});
    }
    return result;
  }

 private:
  std::string_view word() const { return rest_.substr(0, found_.end - found_.begin); }

  /// To a whole word or a whole character, since the lexer may have matched less or nothing.
  void widenFound() {
    std::size_t length = std::max<std::size_t>(found_.end - found_.begin, !rest_.empty());
    const auto inWord = [&](std::size_t at) { return isWordCharacter(rest_[at]); };
    const bool leads = length == 1 && std::string_view("#<.:").find(rest_[0]) != rest_.npos &&
                       !grammar_.forPrograms;
    if (leads && rest_.starts_with("</")) ++length;
    if (leads && length < rest_.size() && inWord(length)) ++length;
    while (length < rest_.size() &&
           (continuesCharacter(rest_[length]) || (inWord(length - 1) && inWord(length)))) {
      ++length;
    }
    found_.end = found_.begin + length;
  }

  std::string nameOf(SortId sort) const {
    if (sort == sorts::kFields) return "`...`";
    for (const Production& list : dialect_.syntax().productions) {
      if (list.kind != ProductionKind::ListCons || list.sort != sort) continue;
      sort = list.items[0].sort;
      break;
    }
    const bool plain = sort > sorts::kKItem && sort < dialect_.syntax().sorts.size();
    return plain ? withArticle(dialect_.syntax().sorts[sort].name) : "a term";
  }

  /// A sort stands for all the tokens that can start it.
  std::string expectation() {
    std::vector<std::string> names;
    const auto list = [&](std::string name) {
      if (std::ranges::find(names, name) == names.end()) names.push_back(std::move(name));
    };
    std::vector<TokenId> others = acceptable_;
    for (const Forest::Item& item : chart_.unfinished()) {
      const PlaceId place = grammar_.slots[item.slot].place;
      if (place == kNone) continue;
      const auto starts = [&](TokenId token) {
        return dialect_.canStart(place, dialect_.lookahead({token}));
      };
      if (std::erase_if(others, starts) > 0) list(nameOf(grammar_.places[place].sort));
    }
    // What would end a construct is likelier to be missing than one more operator.
    const auto isOptional = [&](TokenId token) {
      const Lookahead& next = dialect_.lookahead({token});
      return !next.starts.empty() || std::ranges::any_of(next.continues, [&](GrammarRuleId id) {
        const GrammarRule& rule = grammar_.rules[id];
        return next.has(grammar_.slots[rule.first + 1].token) && rule.end > rule.first + 2;
      });
    };
    const bool tooMany = names.size() + others.size() > kMostListed;
    if (tooMany) std::erase_if(others, isOptional);
    for (const TokenId token : others) {
      const TokenType& type = grammar_.tokens[token];
      if (type.kind == TokenClass::SortWord && !type.text.starts_with('<')) continue;
      if (type.kind == TokenClass::Pattern && type.text[0] == '#') continue;
      const bool isSort = type.text[0] >= 'A' && type.text[0] <= 'Z';
      list(type.kind >= TokenClass::SortWord ? quote(type.text)
           : isSort                          ? withArticle(type.text)
                                             : type.text);
    }
    if (names.size() > kMostListed) return {};
    if (tooMany && names == std::vector{grammar_.tokens[kEndOfText].text}) return {};
    if (tooMany && !names.empty()) names.emplace_back("more of the same term");
    return alternatives(names);
  }

  std::string help() const {
    if (std::string lookAlike = explainLookAlike(rest_); !lookAlike.empty()) return lookAlike;
    if (rest_.starts_with("/*")) return "this comment is never closed";
    if (word() == "\"") return "this string is never closed on its line, or has a malformed escape";
    std::vector<std::string_view> words;
    for (const TokenId token : acceptable_) {
      if (grammar_.tokens[token].kind == TokenClass::Terminal)
        words.push_back(grammar_.tokens[token].text);
    }
    if (std::string sort = grammar_.forPrograms ? "" : misspeltSort(); !sort.empty()) return sort;
    const bool isTag = rest_.starts_with('<') && rest_.substr(word().size()).starts_with('>');
    std::string near = suggest(rest_.substr(0, word().size() + isTag), words);
    if (!near.empty()) return near;
    return grammar_.forPrograms ? misspeltKeyword() : enclosingCall();
  }

  /// Where a call has too many arguments or too few, how it is declared.
  std::string enclosingCall() const {
    if (word() != "," && word() != ")") return {};
    std::size_t depth = 0;
    for (std::size_t index = tokens_.size() - 1; index-- > 1;) {
      const std::string_view token = sources_.text(tokens_[index]);
      if (token == ")") ++depth;
      if (token != "(" || depth-- > 0) continue;
      const Syntax& syntax = dialect_.syntax();
      for (ProductionId id = 0; id < syntax.productions.size(); ++id) {
        const std::vector<ProductionItem>& items = syntax.productions[id].items;
        if (dialect_.hasProduction(id) && items.size() > 2 && items[1].text == "(" &&
            items[0].text == sources_.text(tokens_[index - 1])) {
          const std::vector<SortId> arguments = syntax.productions[id].argumentSorts();
          std::string sorts;
          for (const SortId sort : arguments)
            sorts += (sorts.empty() ? "" : ", ") + syntax.sorts[sort].name;
          return fmt::format("it is declared as `{}({})`", items[0].text, sorts);
        }
      }
      break;
    }
    return {};
  }

  /// A misspelt keyword is taken for a name, so the parser stops only at the token after it.
  std::string misspeltKeyword() const {
    if (tokens_.size() < 2) return {};
    const std::string_view previous = sources_.text(tokens_[tokens_.size() - 2]);
    std::vector<std::string_view> keywords;
    for (TokenId token = 0; token < grammar_.tokens.size(); ++token) {
      const TokenType& type = grammar_.tokens[token];
      if (type.kind != TokenClass::Terminal || !dialect_.hasToken(token)) continue;
      if (type.text == previous) return {};
      keywords.push_back(type.text);
    }
    const std::string near = suggest(previous, keywords);
    return near.empty() ? near : fmt::format("before it, for {}, {}", quote(previous), near);
  }

  std::string misspeltSort() const {
    if (!word().starts_with(':') || word().size() < 2 || !isWordCharacter(word().back())) return {};
    const std::string_view name = word().substr(word().find_last_of(":>") + 1);
    if (dialect_.syntax().findSort(name)) return {};
    std::vector<std::string_view> names;
    for (const SortDeclaration& sort : dialect_.syntax().sorts) names.push_back(sort.name);
    const std::string near = suggest(name, names);
    return fmt::format("there is no sort {}{}{}", name, near.empty() ? "" : "; ", near);
  }

  /// The innermost open bracket, if the text ends or closes another kind while its closer is due.
  std::optional<Span> unclosedBracket() const {
    constexpr std::string_view kOpeners = "([{";
    constexpr std::string_view kClosers = ")]}";
    std::vector<Span> open;
    for (std::size_t i = 0; i + 1 < tokens_.size(); ++i) {
      const std::string_view token = sources_.text(tokens_[i]);
      if (token.size() != 1) continue;
      if (kOpeners.find(token) != token.npos) open.push_back(tokens_[i]);
      if (kClosers.find(token) != token.npos && !open.empty()) open.pop_back();
    }
    if (open.empty()) return std::nullopt;
    const std::string_view closer = kClosers.substr(kOpeners.find(sources_.text(open.back())), 1);
    const bool due = std::ranges::any_of(
        acceptable_, [&](TokenId token) { return grammar_.tokens[token].text == closer; });
    const bool ends =
        rest_.empty() || kClosers.find(rest_[0]) != rest_.npos || rest_.starts_with("</");
    return due && ends ? std::optional(open.back()) : std::nullopt;
  }

  Chart& chart_;
  Dialect& dialect_;
  const Grammar& grammar_;
  const Sources& sources_;
  const std::vector<Span>& tokens_;
  Span found_;
  std::string_view rest_;
  std::vector<TokenId> acceptable_;
};

/// Where the text has the word with no letter or digit touching it, or `npos`.
std::size_t findWord(std::string_view text, std::string_view word) {
  for (std::size_t at = text.find(word); at != text.npos; at = text.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    const bool joinedLeft = at > 0 && (isWordCharacter(text[at - 1]) || text[at - 1] == '"');
    if (!joinedLeft && (end == text.size() || !isWordCharacter(text[end]))) return at;
  }
  return text.npos;
}

}  // namespace

std::optional<Diagnostic> findUnavailableWord(const Dialect& dialect, const Sources& sources,
                                              Span text) {
  const auto locate = [&](std::string_view word) -> std::optional<Span> {
    const std::size_t at = findWord(sources.code(text), word);
    if (at == std::string_view::npos) return std::nullopt;
    for (TokenId token = 0; token < dialect.grammar().tokens.size(); ++token) {
      if (dialect.hasToken(token) && dialect.grammar().tokens[token].text == word)
        return std::nullopt;
    }
    const auto begin = static_cast<std::uint32_t>(text.begin + at);
    return Span{text.file, begin, static_cast<std::uint32_t>(begin + word.size())};
  };
  for (const char* word : {"#Top", "#Bottom", "#Not", "#And", "#Implies", "#Equals", "#Ceil",
                           "#Floor", "#Exists", "#Forall"}) {
    if (const std::optional<Span> span = locate(word)) {
      return Diagnostic{
          *span,
          fmt::format("`{}` is not supported: it is for proofs, and kiln executes concrete terms",
                      word)};
    }
  }
  const Syntax& syntax = dialect.syntax();
  for (ProductionId id = 0; id < syntax.productions.size(); ++id) {
    const Production& production = syntax.productions[id];
    if (dialect.hasProduction(id) || production.kind == ProductionKind::Layout) continue;
    for (const ProductionItem& item : production.items) {
      if (item.kind != ItemKind::Terminal) continue;
      // A short one is too likely to be there by chance, unless it is all that was refused.
      const bool isOwn = !sources.files[production.span.file].embedded;
      if (item.text.size() < 3 && !(isOwn && item.text == sources.code(text))) continue;
      if (const std::optional<Span> span = locate(item.text)) {
        const Module& owner = syntax.modules[production.module];
        return Diagnostic{
            *span,
            fmt::format("the module {} cannot see {}",
                        syntax.modules[dialect.options().module].name, quote(item.text)),
            production.attributes.has("private") || owner.attributes.has("private")
                ? fmt::format("the module {} declares it, as private: make it public", owner.name)
                : fmt::format("the module {0} declares it: add `imports {0}`", owner.name)};
      }
    }
  }
  return std::nullopt;
}

Diagnostic explainSyntaxError(Chart& chart, Dialect& dialect, const Sources& sources, Span text) {
  return SyntaxErrorExplainer(chart, dialect, sources, text).explain();
}

}  // namespace kiln
