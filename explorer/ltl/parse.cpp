#include <algorithm>
#include <cctype>

#include "explorer/ltl/formula.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln::explorer {
namespace {

using Kind = Formula::Kind;

/// Atoms and eventualities each take a bit of a word.
constexpr std::size_t kMostOfAKind = 64;

bool isWordCharacter(char character) {
  return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_' ||
         character == '#' || character == '\'';
}

/// From the loosest operators to the tightest. `->`, `<->`, `U`, `V` and `W` group to the right.
class Parser {
 public:
  Parser(const Sources& sources, Span span)
      : sources_(sources), span_(span), text_(sources.text(span)) {}

  ParsedFormula parse() {
    result_.formula.root = equivalence();
    skipSpace();
    if (at_ != text_.size()) {
      refuse("expected an operator", "the binary operators are && || -> <-> U V W");
    }
    return std::move(result_);
  }

 private:
  std::uint32_t add(Kind kind, std::uint32_t left = 0, std::uint32_t right = 0) {
    const std::size_t before = result_.formula.parts.size();
    const std::uint32_t part = result_.formula.add(kind, left, right);
    const bool waits = kind == Kind::Until || kind == Kind::Release;
    if (waits && part == before && ++eventualities_ > kMostOfAKind) {
      refuse("a formula may have at most 64 temporal operators");
    }
    return part;
  }
  std::uint32_t implies(std::uint32_t left, std::uint32_t right) {
    return add(Kind::Or, add(Kind::Not, left), right);
  }

  std::uint32_t equivalence() {
    checkStack();
    const std::uint32_t left = implication();
    if (!accept("<->")) return left;
    const std::uint32_t right = equivalence();
    const std::uint32_t forwards = implies(left, right);
    return add(Kind::And, forwards, implies(right, left));
  }

  std::uint32_t implication() {
    checkStack();
    const std::uint32_t left = disjunction();
    return accept("->") ? implies(left, implication()) : left;
  }

  std::uint32_t disjunction() {
    std::uint32_t left = conjunction();
    while (accept("||") || accept("\\/")) left = add(Kind::Or, left, conjunction());
    return left;
  }

  std::uint32_t conjunction() {
    std::uint32_t left = temporal();
    while (accept("&&") || accept("/\\")) left = add(Kind::And, left, temporal());
    return left;
  }

  std::uint32_t temporal() {
    checkStack();
    const std::uint32_t left = unary();
    if (accept("U")) return add(Kind::Until, left, temporal());
    if (accept("V")) return add(Kind::Release, left, temporal());
    if (!accept("W")) return left;
    const std::uint32_t right = temporal();
    return add(Kind::Release, right, add(Kind::Or, left, right));
  }

  std::uint32_t unary() {
    checkStack();
    if (accept("!")) return add(Kind::Not, unary());
    if (accept("X")) return add(Kind::Next, unary());
    if (accept("true")) return add(Kind::True);
    if (accept("false")) return add(Kind::Not, add(Kind::True));
    if (accept("<>")) return withConstant(Kind::Until, add(Kind::True));
    if (accept("[]")) return withConstant(Kind::Release, add(Kind::Not, add(Kind::True)));
    if (!accept("(")) return atom();
    const std::uint32_t inner = equivalence();
    if (!accept(")")) refuse("expected `)`");
    return inner;
  }

  std::uint32_t withConstant(Kind kind, std::uint32_t left) { return add(kind, left, unary()); }

  std::uint32_t atom() {
    const std::size_t begin = at_;
    if (peek() == '{') {
      skipBracketed('{', '}');
      return addAtom({spanOf(begin + 1, at_ - 1), true});
    }
    while (isWordCharacter(peek())) ++at_;
    if (at_ == begin) {
      refuse("expected a formula",
             "an atom is a call such as `eats(0)`, or a pattern in braces such as `{<k> .K </k>}`");
    }
    if (peek() == '(') skipBracketed('(', ')');
    return addAtom({spanOf(begin, at_), false});
  }

  std::uint32_t addAtom(AtomText atom) {
    std::vector<AtomText>& atoms = result_.atoms;
    const auto same = std::ranges::find_if(atoms, [&](const AtomText& other) {
      return other.isPattern == atom.isPattern &&
             sources_.text(other.span) == sources_.text(atom.span);
    });
    const auto number = static_cast<std::uint32_t>(same - atoms.begin());
    if (number == kMostOfAKind) fail(sources_, atom.span, "a formula may have at most 64 atoms");
    if (number == atoms.size()) atoms.push_back(atom);
    return add(Kind::Atom, number);
  }

  void skipBracketed(char open, char close) {
    const std::size_t begin = at_;
    std::size_t depth = 0;
    for (bool quoted = false; at_ < text_.size();) {
      const char character = text_[at_++];
      if (character == '"') quoted = !quoted;
      if (quoted && character == '\\') ++at_;
      if (!quoted && character == open) ++depth;
      if (!quoted && character == close && --depth == 0) return;
    }
    at_ = begin;
    refuse(std::string("this `").append(1, open).append("` is never closed"));
  }

  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  void skipSpace() {
    while (std::isspace(static_cast<unsigned char>(peek())) != 0) ++at_;
  }

  bool accept(std::string_view token) {
    skipSpace();
    if (!text_.substr(at_).starts_with(token)) return false;
    if (isWordCharacter(token[0]) && isWordCharacter(peek(token.size()))) return false;
    at_ += token.size();
    return true;
  }

  Span spanOf(std::size_t begin, std::size_t end) const {
    return {span_.file, static_cast<std::uint32_t>(span_.begin + begin),
            static_cast<std::uint32_t>(span_.begin + end)};
  }

  [[noreturn]] void refuse(std::string message, std::string help = {}) const {
    fail(sources_, spanOf(at_, std::min(at_ + 1, text_.size())), std::move(message),
         std::move(help));
  }

  const Sources& sources_;
  Span span_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t eventualities_ = 0;
  ParsedFormula result_;
};

}  // namespace

ParsedFormula parseFormula(const Sources& sources, Span text) {
  return Parser(sources, text).parse();
}

}  // namespace kiln::explorer
