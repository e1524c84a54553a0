#include "semantics/grammar/faulty_text.hpp"

#include <algorithm>

#include "semantics/outer/scan.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

bool isOperatorCharacter(char c) {
  return std::string_view("+-*/%<>=!&|^~:.#").find(c) != std::string_view::npos ||
         static_cast<unsigned char>(c) >= 0x80;
}

std::size_t tagLength(std::string_view text) {
  if (!text.starts_with('<')) return 0;
  const std::size_t name = text.starts_with("</") ? 2 : 1;
  if (name == text.size() || text[name] == '-') return 0;
  std::size_t end = name;
  while (end < text.size() && (isWordCharacter(text[end]) || text[end] == '-')) ++end;
  return end > name && text.substr(end).starts_with('>') ? end + 1 : 0;
}

Lexeme firstLexeme(std::string_view text) {
  using enum Lexeme::Kind;
  if (const std::size_t length = tagLength(text)) return {Tag, text.substr(0, length)};
  if (const std::size_t length = outer::stringLength(text)) return {Other, text.substr(0, length)};
  std::size_t length = 1;
  if (isWordCharacter(text[0])) {
    while (length < text.size() && isWordCharacter(text[length])) ++length;
    return {Word, text.substr(0, length)};
  }
  if (!isOperatorCharacter(text[0])) return {Other, text.substr(0, 1)};
  while (length < text.size() && isOperatorCharacter(text[length]) &&
         tagLength(text.substr(length)) == 0) {
    ++length;
  }
  return {Operator, text.substr(0, length)};
}

}  // namespace

std::vector<Lexeme> lexemesOf(std::string_view text) {
  std::vector<Lexeme> lexemes;
  for (std::size_t at = outer::layoutLength(text); at < text.size();) {
    Lexeme& lexeme = lexemes.emplace_back(firstLexeme(text.substr(at)));
    lexeme.begin = at;
    lexeme.end = at + lexeme.text.size();
    at = lexeme.end + outer::layoutLength(text.substr(lexeme.end));
  }
  return lexemes;
}

bool FaultyText::isTerminal(std::string_view word) const {
  const std::vector<TokenType>& tokens = dialect.grammar().tokens;
  for (TokenId id = 0; id < tokens.size(); ++id) {
    if (tokens[id].kind == TokenClass::Terminal && tokens[id].text == word && dialect.hasToken(id))
      return true;
  }
  return false;
}

}  // namespace kiln
