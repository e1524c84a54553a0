// Repairs are found by trial: change a word near the fault, and parse again. One is offered only
// if the whole text then parses and has sorts, or does after a few more such changes.
#include <fmt/core.h>

#include <algorithm>

#include "semantics/grammar/faulty_text.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

constexpr int kMostTrials = 200;
/// How many further repairs a text may need besides the one that is offered.
constexpr int kMostFurtherRepairs = 2;
constexpr std::size_t kLexemesBeforeFault = 3;
constexpr std::size_t kMostOffered = 2;

/// What other notations write, and what K does.
constexpr std::pair<std::string_view, std::string_view> kTranslations[] = {{"!=", "=/="},
                                                                           {"<>", "=/="},
                                                                           {"/=", "=/="},
                                                                           {"=", "=="},
                                                                           {"=<", "<="},
                                                                           {"**", "^"},
                                                                           {"++", "+"},
                                                                           {"&&", "and"},
                                                                           {"||", "or"},
                                                                           {"!", "not"},
                                                                           {"->", "|->"},
                                                                           {"->", "~>"},
                                                                           {"→", "|->"},
                                                                           {"↦", "|->"},
                                                                           {"↷", "~>"},
                                                                           {"|>", "|->"},
                                                                           {":=", "<-"},
                                                                           {"=", "<-"},
                                                                           {"..", "..."},
                                                                           {"....", "..."},
                                                                           {"⇒", "=>"},
                                                                           {"==>", "=>"},
                                                                           {"if", "requires"},
                                                                           {"where", "requires"},
                                                                           {"requires", "andBool"}};
constexpr std::string_view kArrows[] = {"->", "-->", "=", "→", "~>"};
/// The built-in operators end with the sort of their operands.
constexpr std::string_view kOperandSorts[] = {"Int", "Bool", "String", "Float", "K"};

bool sameLetters(std::string_view a, std::string_view b) {
  const auto lower = [](unsigned char c) { return std::tolower(c); };
  return std::ranges::equal(a, b, {}, lower, lower);
}

struct Respelling {
  enum class Kind : std::uint8_t { Word, Literal, Variable, Deletion, Insertion };

  Kind kind = Kind::Word;
  Extent place;
  std::vector<std::string> spellings;
};

class Respeller {
 public:
  explicit Respeller(const FaultyText& faulty) : faulty_(faulty) {}

  std::optional<Diagnostic> find() {
    for (int further = 0; further <= kMostFurtherRepairs; ++further) {
      if (const auto found = search(faulty_.text, faulty_.fault, further)) return describe(*found);
    }
    return std::nullopt;
  }

 private:
  using Kind = Respelling::Kind;

  std::optional<Respelling> search(std::string_view text, Extent fault, int further) {
    const std::vector<Lexeme> lexemes = lexemesOf(text);
    for (Respelling& candidate : candidates(text, lexemes, fault)) {
      std::erase_if(candidate.spellings, [&](const std::string& spelling) {
        if (--trialsLeft_ < 0) return true;
        const std::string changed = respelt(text, lexemes, candidate, spelling);
        const std::optional<Extent> next = faulty_.faultOf(changed);
        if (!next) return false;
        const bool advances = next->begin + text.size() > fault.end + changed.size();
        return further == 0 || !advances || !search(changed, *next, further - 1);
      });
      if (!candidate.spellings.empty()) return std::move(candidate);
    }
    return std::nullopt;
  }

  /// A variable is renamed throughout.
  static std::string respelt(std::string_view text, const std::vector<Lexeme>& lexemes,
                             const Respelling& change, const std::string& spelling) {
    const auto [begin, end] = change.place;
    std::string changed(text);
    if (change.kind != Kind::Variable) return changed.replace(begin, end - begin, spelling + " ");
    for (const Lexeme& lexeme : lexemes) {
      if (lexeme.text == text.substr(begin, end - begin))
        changed.replace(lexeme.begin, spelling.size(), spelling);
    }
    return changed;
  }

  /// The likeliest first.
  std::vector<Respelling> candidates(std::string_view text, const std::vector<Lexeme>& lexemes,
                                     Extent fault) const {
    std::vector<std::size_t> near;
    std::size_t before = 0;
    for (std::size_t index = 0; index < lexemes.size(); ++index) {
      if (lexemes[index].end <= fault.begin) {
        before = index + 1;
      } else if (lexemes[index].begin < fault.end) {
        near.push_back(index);
      }
    }
    for (std::size_t back = 1; back <= std::min(before, kLexemesBeforeFault); ++back)
      near.push_back(before - back);

    std::vector<Respelling> all;
    for (const std::size_t index : near) {
      if (index + 1 < lexemes.size()) addSortedOperator(lexemes[index], lexemes[index + 1], all);
    }
    const bool rewrites = text.find("=>") != text.npos;
    for (const Lexeme& lexeme : lexemes) {
      if (rewrites) break;
      if (std::ranges::count(kArrows, lexeme.text) != 0)
        all.push_back({Kind::Word, {lexeme.begin, lexeme.end}, {"=>"}});
    }
    for (const std::size_t index : near) addOperators(lexemes[index], all);
    for (const Lexeme& lexeme : lexemes) {
      // Where the language has an `if` of its own, the parser may stop a long way after it.
      if (lexeme.text == "if" && lexeme.begin < fault.begin) addOperators(lexeme, all);
    }
    for (const std::size_t index : near) addWords(lexemes[index], lexemes, all);
    addPunctuation(lexemes, fault, all);
    return all;
  }

  static std::vector<std::string> translationsOf(std::string_view word) {
    std::vector<std::string> words = {std::string(word)};
    for (const auto& [foreign, own] : kTranslations) {
      if (foreign == word) words.emplace_back(own);
    }
    return words;
  }

  /// `+ Int`, `+int`, `!=Int`, `: Int` and `.map`.
  void addSortedOperator(const Lexeme& sign, const Lexeme& word,
                         std::vector<Respelling>& all) const {
    if (sign.kind != Lexeme::Kind::Operator) return;
    Respelling change{Kind::Word, {sign.begin, word.end}};
    for (const SortDeclaration& sort : faulty_.dialect.syntax().sorts) {
      if (!sameLetters(sort.name, word.text)) continue;
      for (const std::string& own : translationsOf(sign.text)) {
        const bool asWritten = own == sign.text && sign.end == word.begin && sort.name == word.text;
        if (!asWritten && (own == ":" || faulty_.isTerminal(own + sort.name)))
          change.spellings.push_back(own + sort.name);
      }
    }
    all.push_back(std::move(change));
  }

  void addOperators(const Lexeme& lexeme, std::vector<Respelling>& all) const {
    Respelling change{Kind::Word, {lexeme.begin, lexeme.end}};
    for (const std::string& own : translationsOf(lexeme.text)) {
      if (own != lexeme.text && faulty_.isTerminal(own)) change.spellings.push_back(own);
      for (const std::string_view sort : kOperandSorts) {
        std::string sorted = own + std::string(sort);
        if (own != "." && faulty_.isTerminal(sorted)) change.spellings.push_back(std::move(sorted));
      }
    }
    all.push_back(std::move(change));
  }

  void addWords(const Lexeme& lexeme, const std::vector<Lexeme>& lexemes,
                std::vector<Respelling>& all) const {
    const char initial = lexeme.text[0];
    if (initial < 'a' || initial > 'z' || faulty_.isTerminal(lexeme.text)) return;
    Respelling keyword{Kind::Word, {lexeme.begin, lexeme.end}};
    for (const TokenType& token : faulty_.dialect.grammar().tokens) {
      if (token.kind == TokenClass::Terminal && !suggest(lexeme.text, {token.text}).empty())
        keyword.spellings.push_back(token.text);
    }
    std::string variable(lexeme.text);
    variable[0] = static_cast<char>(initial - 'a' + 'A');
    all.push_back(keyword);
    // A variable that occurred only once would be unused or unbound.
    const auto isSame = [&](const Lexeme& other) { return sameLetters(other.text, lexeme.text); };
    if (std::ranges::count_if(lexemes, isSame) == 1) {
      const std::string string = fmt::format("\"{}\"", lexeme.text);
      all.push_back(
          {Kind::Literal, keyword.place, {fmt::format("#token({}, \"Id\")", string), string}});
    }
    all.push_back({Kind::Variable, keyword.place, {variable}});
  }

  /// One `;` too many at the end, or one too few where a term of a rule may end.
  void addPunctuation(const std::vector<Lexeme>& lexemes, Extent fault,
                      std::vector<Respelling>& all) const {
    for (std::size_t index = 1; index < lexemes.size(); ++index) {
      const Lexeme& lexeme = lexemes[index];
      if (lexeme.text == ";" && lexeme.begin == fault.begin)
        all.push_back({Kind::Deletion, {lexeme.begin, lexeme.end}, {""}});
      if (lexeme.text == "=>" && lexeme.begin <= fault.begin && faulty_.isTerminal(";")) {
        const std::uint32_t end = lexemes[index - 1].end;
        all.push_back({Kind::Insertion, {end, end}, {";"}});
      }
    }
  }

  Diagnostic describe(const Respelling& found) const {
    const auto [begin, end] = found.place;
    const std::string_view written = faulty_.text.substr(begin, end - begin);
    Diagnostic result{faulty_.spanOf(begin, end), "syntax error: unexpected " + quote(written)};
    std::vector<std::string> offers;
    for (const std::string& spelling : found.spellings) {
      if (offers.size() < kMostOffered) offers.push_back(quote(spelling));
    }
    switch (found.kind) {
      case Kind::Word:
        result.help = fmt::format("did you mean {}?", alternatives(offers));
        // On a left side, the repair is more likely the production than the built-in function.
        if (faulty_.text.find("=>", end) != std::string_view::npos &&
            faulty_.text.rfind("=>", begin) == std::string_view::npos &&
            found.spellings[0].starts_with(written) && !faulty_.isTerminal(written)) {
          result.help =
              fmt::format("no production has the terminal \"{}\": declare one, or write {}",
                          written, alternatives(offers));
        }
        break;
      case Kind::Literal:
        result.help = fmt::format("no production has the terminal \"{}\": declare one, or write {}",
                                  written, offers[0]);
        break;
      case Kind::Variable:
        result.help = fmt::format(
            "no production has the terminal \"{}\"; a variable starts with a capital, as {} does",
            written, offers[0]);
        break;
      case Kind::Deletion:
        result.help = "delete it: nothing marks the end of a rule";
        break;
      case Kind::Insertion:
        result.message = "syntax error: the term before `=>` is incomplete";
        result.help = fmt::format("write {} here", offers[0]);
        break;
    }
    return result;
  }

  const FaultyText& faulty_;
  int trialsLeft_ = kMostTrials;
};

}  // namespace

std::optional<Diagnostic> findRespelling(const FaultyText& faulty) {
  return Respeller(faulty).find();
}

std::string explainUnknownWord(const FaultyText& faulty) {
  const std::string_view word =
      faulty.text.substr(faulty.fault.begin, faulty.fault.end - faulty.fault.begin);
  if (word.empty() || word[0] < 'a' || word[0] > 'z' ||
      !std::ranges::all_of(word, isWordCharacter) || faulty.isTerminal(word))
    return {};
  return fmt::format("no production has the terminal \"{}\": declare one with `syntax`", word);
}

}  // namespace kiln
