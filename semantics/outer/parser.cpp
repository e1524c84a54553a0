// K's outer syntax in Boost.Spirit X3. It is parsed a sentence at a time, so that a fault costs
// only its own sentence.
#include "semantics/outer/parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/spirit/home/x3.hpp>

#include "semantics/outer/hints.hpp"
#include "semantics/outer/scan.hpp"
#include "semantics/source/text.hpp"

namespace kiln::outer {
namespace {

namespace x3 = boost::spirit::x3;
using Iterator = const char*;

/// A parser made of a function that measures its match.
template <std::size_t (*kLength)(std::string_view)>
struct Measured : x3::parser<Measured<kLength>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  bool parse(Iterator& first, Iterator last, const auto&, const auto&, const auto&) const {
    const std::size_t length = kLength({first, last});
    first += length;
    return length > 0;
  }
};

/// Gives a parser the name that a message uses when it was expected.
auto named(const char* name, const auto& parser) {
  return x3::rule<struct Named>{name} = x3::omit[parser];
}

auto symbol(const char* text, const char* name) { return named(name, x3::lit(text)); }

const auto kLayout = Measured<layoutLength>();
const auto kString = Measured<stringLength>();
const auto kUpper = x3::char_('A', 'Z');
const auto kLower = x3::char_('a', 'z');
const auto kAlphanumeric = kLower | kUpper | x3::char_('0', '9');
const auto kNameCharacter = kAlphanumeric | '_' | '-';
const auto kIdentifier = -x3::lit('#') >> (kLower | kUpper) >> *(kAlphanumeric | '_');
const auto kSort = -x3::lit('#') >> kUpper >> *kAlphanumeric >>
                   -('{' >> +(kAlphanumeric | ',' | ' ') >> '}');
const auto kModuleName = -x3::lit('#') >> +kNameCharacter;
const auto kNonBlank = ~x3::char_(" \t\n\r\f");

auto keyword(const char* word) { return x3::lexeme[x3::lit(word) >> !kNameCharacter]; }

/// Matches `lexeme` with no layout inside, and passes its text to `action`.
auto token(const auto& lexeme, auto action) {
  return x3::omit[x3::raw[x3::lexeme[lexeme]][([action](auto& context) {
    action(std::string_view(x3::_attr(context).begin(), x3::_attr(context).end()));
  })]];
}

constexpr const char* kProduction = "a production: sorts, and terminals in quotes";

class FileParser {
 public:
  FileParser(const Sources& sources, FileId file, Diagnostics& diagnostics)
      : text_(sources.code(sources.whole(file))),
        at_(text_.data()),
        end_(at_ + text_.size()),
        fileId_(file),
        diagnostics_(diagnostics) {}

  File parse() {
    while (!ahead().empty()) {
      try {
        inModule_ ? sentence() : topLevel();
      } catch (const x3::expectation_failure<Iterator>& failure) {
        at_ = failure.where();
        unexpected(failure.which(),
                   failure.which() == kProduction ? Reading::Production : Reading::Other);
      }
    }
    if (inModule_) unclosedModule();
    return std::move(file_);
  }

 private:
  bool accept(const auto& parser) {
    Iterator at = at_;
    if (!x3::phrase_parse(at, end_, parser, kLayout, x3::skip_flag::dont_post_skip)) return false;
    at_ = at;
    return true;
  }
  bool acceptKeyword(const char* word) { return accept(keyword(word)); }
  void expect(const auto& parser) { accept(x3::expect[parser]); }

  std::string_view ahead() const {
    const std::string_view rest(at_, end_);
    return rest.substr(layoutLength(rest));
  }
  Span span(std::string_view part) const {
    const auto begin = static_cast<std::uint32_t>(part.data() - text_.data());
    return {fileId_, begin, static_cast<std::uint32_t>(begin + part.size())};
  }
  Name name(std::string_view part) const { return {std::string(part), span(part)}; }
  auto into(Name& target) {
    return [this, &target](std::string_view part) { target = name(part); };
  }
  Module& module() { return file_.modules.back(); }

  void unclosedModule() {
    diagnostics_.error(module().name.span,
                       fmt::format("the module {} has no `endmodule`", module().name.text),
                       "write that, as one word, after its last sentence");
    inModule_ = false;
  }

  /// Reports the word ahead, and moves on to where parsing can resume.
  void unexpected(std::string_view expected, Reading reading,
                  const std::vector<std::string_view>& keywords = {}) {
    const std::string_view rest = ahead();
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t\n"));
    std::string help = explainLookAlike(word);
    if (word.starts_with("/*")) help = "this comment is never closed";
    if (word.starts_with('"') && stringLength(rest) == 0) help = "this string is never closed";
    if (help.empty()) help = suggest(word, keywords);
    if (help.empty()) help = hintFor(reading, {text_.data(), rest.data()}, word);
    diagnostics_.error(span(word.empty() ? std::string_view(at_, 0) : word),
                       fmt::format("syntax error: expected {}, found {}", expected,
                                   word.empty() ? "the end of the file" : quote(word)),
                       help);
    at_ = rest.data();
    if (inModule_) {
      at_ += sentenceExtent(rest).length;
    } else {
      accept(x3::omit[*(!keyword("module") >> x3::lexeme[+kNonBlank])]);
    }
  }

  void topLevel() {
    if (acceptKeyword("requires") || acceptKeyword("require")) {
      expect(named("a file name in quotes", token(kString, [&](std::string_view literal) {
                     file_.required.push_back({unquote(literal), span(literal)});
                   })));
    } else if (acceptKeyword("module")) {
      file_.modules.emplace_back();
      inModule_ = true;
      module().name = moduleName();
      attributes(module().attributes);
    } else {
      unexpected("`module` or `requires`", Reading::File, {"module", "requires"});
    }
  }

  void sentence() {
    const Iterator start = ahead().data();
    if (acceptKeyword("endmodule")) {
      inModule_ = false;
    } else if (acceptKeyword("imports") || acceptKeyword("import")) {
      import();
    } else if (acceptKeyword("syntax")) {
      syntax();
    } else if (acceptKeyword("rule")) {
      bubble(SentenceKind::Rule, start);
    } else if (acceptKeyword("context")) {
      bubble(acceptKeyword("alias") ? SentenceKind::ContextAlias : SentenceKind::Context, start);
    } else if (acceptKeyword("configuration")) {
      bubble(SentenceKind::Configuration, start);
    } else if (acceptKeyword("claim")) {
      at_ += sentenceExtent({at_, end_}).length;
    } else if (accept(&keyword("module"))) {
      unclosedModule();
    } else {
      std::vector<std::string_view> keywords = sentenceKeywords();
      keywords.emplace_back("imports");
      unexpected("a sentence or `endmodule`", Reading::Module, keywords);
    }
  }

  Name moduleName() {
    Name result;
    expect(named("a module name", token(kModuleName, into(result))));
    return result;
  }

  Name sortName() {
    Name result;
    expect(named("a sort name, which starts with a capital", token(kSort, into(result))));
    return result;
  }

  std::string string(const char* what) {
    Name literal;
    expect(named(what, token(kString, into(literal))));
    return unquote(literal.text);
  }

  void import() {
    std::optional<bool> isPublic;
    if (acceptKeyword("public")) isPublic = true;
    if (acceptKeyword("private")) isPublic = false;
    module().imports.push_back({moduleName(), isPublic});
  }

  void attributes(Attributes& list) {
    const auto key = token(kLower >> *kNameCharacter, [&](std::string_view text) {
      list.entries.push_back({std::string(text), {}, span(text)});
    });
    const auto value = token(Measured<bracketedLength>(), [&](std::string_view text) {
      const std::string_view inner = trim(text.substr(1, text.size() - 2));
      const bool quoted = !inner.empty() && stringLength(inner) == inner.size();
      list.entries.back().value = quoted ? unquote(inner) : std::string(inner);
      list.entries.back().span.end = span(text).end;
    });
    const auto attribute = x3::expect[named("an attribute", key >> -value)];
    accept('[' >> (']' | (attribute % ',' > symbol("]", "`,` or `]`"))));
  }

  void bubble(SentenceKind kind, Iterator start) {
    Bubble result{kind};
    Name label;
    const auto labelText = +(kNonBlank - '[' - ']');
    if (accept('[' >> token(labelText, into(label)) >> ']' >> x3::lexeme[':' >> !x3::lit(':')])) {
      result.label = {"label", label.text, label.span};
    }
    const std::string_view rest = ahead();
    const SentenceExtent extent = sentenceExtent(rest);
    const Iterator end = extent.length > 0 ? rest.data() + extent.length : at_;
    result.whole = span({start, end});
    result.body = span({end - extent.length, end});
    if (extent.lastBracket > 0 && extent.lastBracket < extent.length) {
      result.attributes = attributesIfAny(rest.data() + extent.lastBracket);
    }
    if (!result.attributes.entries.empty()) {
      result.body = span(rest.substr(0, extent.lengthBeforeBracket));
    }
    at_ = end;
    module().bubbles.push_back(std::move(result));
  }

  Attributes attributesIfAny(Iterator bracket) {
    Attributes list;
    at_ = bracket;
    if (!accept(&('[' >> kLower))) return {};
    try {
      attributes(list);
    } catch (const x3::expectation_failure<Iterator>&) {
      return {};
    }
    return list;
  }

  Associativity associativity(const auto& follower) {
    if (accept(keyword("left") >> follower)) return Associativity::Left;
    if (accept(keyword("right") >> follower)) return Associativity::Right;
    if (accept(keyword("non-assoc") >> follower)) return Associativity::NonAssociative;
    return Associativity::None;
  }

  void syntax() {
    if (acceptKeyword("priority") || acceptKeyword("priorities")) return priorities({});
    if (const Associativity side = associativity(x3::eps); side != Associativity::None) {
      return priorities(side);
    }
    if (acceptKeyword("lexical")) return lexicalName();
    SortSentence result;
    if (accept(x3::lit('{'))) {
      do result.parameters.push_back(sortName().text);
      while (accept(x3::lit(',')));
      expect(symbol("}", "`,` or `}`"));
    }
    result.sort = sortName();
    if (accept(x3::lit("::="))) {
      do result.blocks.push_back(priorityBlock());
      while (accept(x3::lit('>')));
    } else {
      if (accept(x3::lit('='))) result.synonymOf = sortName();
      attributes(result.attributes);
    }
    const bool hasProductions = !result.blocks.empty();
    module().sorts.push_back(std::move(result));
    endSentence(hasProductions);
  }

  void endSentence(bool afterProduction) {
    const auto next = [&](std::string_view word) { return accept(&keyword(word.data())); };
    if (ahead().empty() || std::ranges::any_of(sentenceKeywords(), next)) return;
    if (next("imports") || next("import") || next("module")) return;
    unexpected(afterProduction ? "a sort, a terminal in quotes, `|`, `>` or the next sentence"
                               : "`::=` or the next sentence",
               afterProduction ? Reading::Production : Reading::SortSentence, sentenceKeywords());
  }

  void priorities(Associativity side) {
    PrioritySentence result{side, {{}}};
    const auto level = x3::lexeme['>' >> !kNonBlank][([&] { result.levels.emplace_back(); })];
    const auto tag = token(
        +kNonBlank, [&](std::string_view text) { result.levels.back().push_back(name(text)); });
    const Iterator end = at_ + sentenceExtent({at_, end_}).length;
    x3::phrase_parse(at_, end, *(level | tag), kLayout);
    module().priorities.push_back(std::move(result));
  }

  void lexicalName() {
    const Name identifier = sortName();
    expect(symbol("=", "`=`"));
    expect(symbol("r", "a regular expression, r\"...\""));
    module().lexicalNames.push_back(
        {identifier.text, string("a regular expression in quotes"), identifier.span});
  }

  PriorityBlock priorityBlock() {
    PriorityBlock block{associativity(x3::lit(':'))};
    do block.productions.push_back(production());
    while (accept(x3::lit('|')));
    return block;
  }

  Production production() {
    Production result;
    const Iterator start = ahead().data();
    if (!userList(result) && !call(result.items)) {
      while (item(result.items)) continue;
    }
    if (result.items.empty()) {
      expect(named(kProduction, x3::eps(false)));
    }
    result.span = span({start, at_});
    attributes(result.attributes);
    return result;
  }

  bool userList(Production& result) {
    if (accept(x3::lit("List") >> '{')) {
      result.list = ListKind::MayBeEmpty;
    } else if (accept(x3::lit("NeList") >> '{')) {
      result.list = ListKind::NonEmpty;
    } else {
      return false;
    }
    result.items.push_back({ItemKind::NonTerminal, {}, sortName()});
    expect(symbol(",", "`,` and a separator"));
    result.items.push_back({ItemKind::Terminal, string("a separator in quotes")});
    expect(symbol("}", "`}`"));
    return true;
  }

  /// `name(Sort, field: Sort)`, or the same without a name.
  bool call(std::vector<Item>& items) {
    const auto terminal = [&](std::string text) {
      items.push_back({ItemKind::Terminal, std::move(text)});
    };
    Name function;
    if (!accept(-token(kIdentifier, into(function)) >> '(')) return false;
    if (!function.text.empty()) terminal(function.text);
    terminal("(");
    for (bool first = true; !accept(x3::lit(')')); first = false) {
      if (!first) {
        expect(symbol(",", "`,` or `)`"));
        terminal(",");
      }
      std::string field = fieldName();
      items.push_back({ItemKind::NonTerminal, std::move(field), sortName()});
    }
    terminal(")");
    return true;
  }

  std::string fieldName() {
    Name field;
    return accept(token(kIdentifier, into(field)) >> ':' >> !x3::lit(':')) ? field.text : "";
  }

  bool item(std::vector<Item>& items) {
    const bool regex = accept(x3::lexeme['r' >> &x3::lit('"')]);
    if (regex || ahead().starts_with('"')) {
      items.push_back({regex ? ItemKind::Regex : ItemKind::Terminal, string("a string")});
      return true;
    }
    std::string field = fieldName();
    if (field.empty() && !accept(&x3::lexeme[kSort])) return false;
    items.push_back({ItemKind::NonTerminal, std::move(field), sortName()});
    return true;
  }

  std::string_view text_;
  Iterator at_;
  Iterator end_;
  FileId fileId_;
  Diagnostics& diagnostics_;
  File file_;
  bool inModule_ = false;
};

}  // namespace

File parseFile(const Sources& sources, FileId file, Diagnostics& diagnostics) {
  return FileParser(sources, file, diagnostics).parse();
}

}  // namespace kiln::outer
