#include "semantics/grammar/regex.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "rewriter/builtins/literals.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

constexpr std::size_t kMaxStates = 1'000'000;
constexpr unsigned kUnbounded = ~0U;

struct Regex {
  enum class Kind : std::uint8_t { Set, Peek, Sequence, Choice, Repeat };
  Kind kind = Kind::Sequence;
  ByteSet set;
  std::vector<Regex> parts;
  unsigned least = 0;
  unsigned most = 0;
};

ByteSet byteRange(unsigned first, unsigned last) {
  ByteSet set;
  for (unsigned byte = first; byte <= last; ++byte) set.set(byte);
  return set;
}

/// Adds to `choice` the UTF-8 forms of a range of characters, split until each byte of a part
/// varies independently of the others.
void addRange(char32_t first, char32_t last, Regex& choice) {
  if (first < 0xD800 && last > 0xDFFF) {  // Surrogates are not characters.
    addRange(first, 0xD7FF, choice);
    return addRange(0xE000, last, choice);
  }
  const auto splitAfter = [&](char32_t middle) {
    addRange(first, middle, choice);
    addRange(middle + 1, last, choice);
  };
  for (const char32_t longest : {0x7F, 0x7FF, 0xFFFF}) {
    if (first <= longest && longest < last) return splitAfter(longest);
  }
  for (const char32_t low : {0x3F, 0xFFF, 0x3FFFF}) {
    if (last < 0x80 || (first & ~low) == (last & ~low)) continue;
    if ((first & low) != 0) return splitAfter(first | low);
    if ((last & low) != low) return splitAfter((last & ~low) - 1);
  }
  std::string from;
  std::string to;
  appendUtf8(from, first);
  appendUtf8(to, last);
  Regex& bytes = choice.parts.emplace_back();
  for (std::size_t i = 0; i < from.size(); ++i) {
    bytes.parts.push_back({Regex::Kind::Set, byteRange(from[i] & 0xFF, to[i] & 0xFF)});
  }
}

class RegexParser {
 public:
  RegexParser(std::string_view text, const std::vector<LexicalName>& names, std::size_t depth = 0)
      : rest_(text), names_(names), depth_(depth) {}

  /// The bytes that may precede the token, by a leading `^` or `(?<!...)`.
  ByteSet lookBehind() {
    if (take("^")) return ByteSet().set('\n').set(kEdgeOfText);
    return take("(?<!") ? ~assertion() : ByteSet().set();
  }

  Regex whole() {
    Regex regex = choice();
    if (!rest_.empty()) throw RegexError("a `)` closes nothing");
    return regex;
  }

 private:
  bool take(std::string_view prefix) {
    if (!rest_.starts_with(prefix)) return false;
    rest_.remove_prefix(prefix.size());
    return true;
  }

  Regex choice() {
    checkStack();
    Regex result{Regex::Kind::Choice};
    do {
      Regex& sequence = result.parts.emplace_back();
      while (!rest_.empty() && rest_[0] != '|' && rest_[0] != ')') {
        sequence.parts.push_back(repeated(atom()));
      }
    } while (take("|"));
    return result;
  }

  Regex repeated(Regex regex) {
    while (true) {
      Regex repeat{Regex::Kind::Repeat, {}, {}, 0, kUnbounded};
      if (take("+")) {
        repeat.least = 1;
      } else if (take("?")) {
        repeat.most = 1;
      } else if (!take("*") && !counts(repeat)) {
        return regex;
      }
      repeat.parts.push_back(std::move(regex));
      regex = std::move(repeat);
    }
  }

  bool counts(Regex& repeat) {
    if (rest_.size() < 2 || rest_[0] != '{' || rest_[1] < '0' || rest_[1] > '9') return false;
    take("{");
    repeat.least = repeat.most = number();
    if (take(",")) repeat.most = rest_.starts_with('}') ? kUnbounded : number();
    if (!take("}") || repeat.least > repeat.most) throw RegexError("a count is {n}, {n,} or {n,m}");
    return true;
  }

  unsigned number() {
    std::uint16_t value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc()) throw RegexError("a count is a number below 65536");
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  Regex atom() {
    if (take("(?!")) return {Regex::Kind::Peek, ~assertion()};
    if (take("(?=")) return {Regex::Kind::Peek, assertion()};
    if (take("$")) return {Regex::Kind::Peek, ByteSet().set('\n').set(kEdgeOfText)};
    if (take(".")) return allBut(ByteSet().set('\n'));
    if (take("[")) return characterClass();
    if (take("{")) return namedRegex();
    if (take("(")) {
      Regex group = choice();
      if (!take(")")) throw RegexError("a `(` is never closed");
      return group;
    }
    if (std::string_view("*+?").find(rest_[0]) != std::string_view::npos) {
      throw RegexError(
          fmt::format("`{0}` repeats nothing; the character is written `\\\\{0}`", rest_[0]));
    }
    Regex literal{Regex::Kind::Choice};
    const char32_t only = character();
    addRange(only, only, literal);
    return literal;
  }

  char32_t character() {
    const bool escaped = take("\\");
    if (rest_.empty())
      throw RegexError(escaped ? "it ends with a backslash" : "a `[` is never closed");
    const char32_t next = takeCharacter(rest_);
    const std::size_t control = std::u32string_view(U"nrtf").find(next);
    return escaped && control != std::u32string_view::npos ? U"\n\r\t\f"[control] : next;
  }

  Regex characterClass() {
    const bool negated = take("^");
    Regex result{Regex::Kind::Choice};
    do {
      const char32_t first = character();
      const char32_t last = !rest_.starts_with("-]") && take("-") ? character() : first;
      if (first > last) throw RegexError("a range of characters runs backwards");
      addRange(first, last, result);
    } while (!take("]"));
    const std::optional<ByteSet> ascii = singleBytes(result);
    if (!negated) return ascii ? Regex{Regex::Kind::Set, *ascii} : result;
    if (!ascii) throw RegexError("`[^...]` may list only ASCII characters");
    return allBut(*ascii);
  }

  /// One whole character, which may take several bytes.
  static Regex allBut(const ByteSet& ascii) {
    Regex result{Regex::Kind::Choice};
    result.parts.push_back({Regex::Kind::Set, byteRange(0, 0x7F) & ~ascii});
    addRange(0x80, 0x10FFFF, result);
    return result;
  }

  /// The bytes that the expression matches, if it matches nothing but single bytes.
  static std::optional<ByteSet> singleBytes(const Regex& regex) {
    if (regex.kind == Regex::Kind::Set) return regex.set;
    const bool wraps = regex.kind == Regex::Kind::Sequence && regex.parts.size() == 1;
    if (regex.kind != Regex::Kind::Choice && !wraps) return std::nullopt;
    ByteSet all;
    for (const Regex& part : regex.parts) {
      const std::optional<ByteSet> bytes = singleBytes(part);
      if (!bytes) return std::nullopt;
      all |= *bytes;
    }
    return all;
  }

  ByteSet assertion() {
    const std::optional<ByteSet> bytes = singleBytes(choice());
    if (!bytes || !take(")")) {
      throw RegexError(
          "it can look ahead or behind only at one ASCII character, as in `(?![a-z])`");
    }
    return *bytes;
  }

  Regex namedRegex() {
    const std::string_view name = rest_.substr(0, rest_.find('}'));
    rest_.remove_prefix(name.size());
    if (!take("}")) throw RegexError("a `{` is never closed; the character is written `\\\\{`");
    const auto found = std::ranges::find(names_, name, &LexicalName::name);
    if (found == names_.end())
      throw RegexError(fmt::format("no `syntax lexical` declares {{{}}}", name));
    if (depth_ >= names_.size()) throw RegexError(fmt::format("{{{}}} is defined by itself", name));
    RegexParser inner(found->regex, names_, depth_ + 1);
    Regex regex = inner.whole();
    expansions_ += inner.expansions_ + 1;
    if (expansions_ > kMaxExpansions) throw RegexError("it is too large");
    return regex;
  }

  static constexpr std::size_t kMaxExpansions = 10'000;

  std::string_view rest_;
  const std::vector<LexicalName>& names_;
  std::size_t depth_;
  std::size_t expansions_ = 0;
};

std::uint32_t addState(Nfa& nfa, Nfa::Kind kind, std::size_t value, std::uint32_t next) {
  nfa.states.push_back({kind, static_cast<std::uint32_t>(value), next});
  return static_cast<std::uint32_t>(nfa.states.size() - 1);
}

std::uint32_t compile(const Regex& regex, std::uint32_t next, Nfa& nfa);

std::uint32_t compileRepeat(const Regex& regex, std::uint32_t next, Nfa& nfa) {
  std::uint32_t start = next;
  if (regex.most == kUnbounded) {
    start = addState(nfa, Nfa::Kind::Fork, 0, next);
    const std::uint32_t body = compile(regex.parts[0], start, nfa);
    nfa.states[start].value = body;
  } else {
    for (unsigned i = regex.least; i < regex.most; ++i) {
      start = addState(nfa, Nfa::Kind::Fork, compile(regex.parts[0], start, nfa), next);
    }
  }
  for (unsigned i = 0; i < regex.least; ++i) start = compile(regex.parts[0], start, nfa);
  return start;
}

/// Thompson's construction, from the end backwards: returns the state that leads on to `next`.
std::uint32_t compile(const Regex& regex, std::uint32_t next, Nfa& nfa) {
  checkStack();
  if (nfa.states.size() > kMaxStates) throw RegexError("it is too large");
  switch (regex.kind) {
    case Regex::Kind::Set:
    case Regex::Kind::Peek:
      nfa.sets.push_back(regex.set);
      return addState(nfa, regex.kind == Regex::Kind::Set ? Nfa::Kind::Set : Nfa::Kind::Peek,
                      nfa.sets.size() - 1, next);
    case Regex::Kind::Sequence:
      if (regex.parts.empty()) return addState(nfa, Nfa::Kind::Fork, next, next);
      for (auto part = regex.parts.rbegin(); part != regex.parts.rend(); ++part) {
        next = compile(*part, next, nfa);
      }
      return next;
    case Regex::Kind::Choice: {
      std::uint32_t start = compile(regex.parts[0], next, nfa);
      for (std::size_t i = 1; i < regex.parts.size(); ++i) {
        start = addState(nfa, Nfa::Kind::Fork, compile(regex.parts[i], next, nfa), start);
      }
      return start;
    }
    case Regex::Kind::Repeat:
      return compileRepeat(regex, next, nfa);
  }
  return next;
}

}  // namespace

void Nfa::addLiteral(std::string_view text, TokenId token) {
  std::uint32_t start = addState(*this, Kind::Accept, token, 0);
  for (auto c = text.rbegin(); c != text.rend(); ++c) {
    start = addState(*this, Kind::Byte, *c & 0xFF, start);
  }
  starts.push_back(start);
}

void Nfa::addRegex(std::string_view regex, const std::vector<LexicalName>& names, TokenId token) {
  RegexParser parser(regex, names);
  const ByteSet after = parser.lookBehind();
  const std::uint32_t start =
      compile(parser.whole(), addState(*this, Kind::Accept, token, 0), *this);
  if (after.all()) {
    starts.push_back(start);
  } else {
    guardedStarts.push_back({start, after});
  }
}

}  // namespace kiln
