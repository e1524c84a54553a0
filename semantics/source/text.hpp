// Text as people save it, and UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kiln {

/// UTF-8 with `\n` line ends, from UTF-8, UTF-16 or Windows-1252. Nothing for a binary file.
std::optional<std::string> decodeText(std::string_view bytes);

/// Takes one character off the front. A byte that starts no valid sequence counts as itself.
char32_t takeCharacter(std::string_view& text);

inline bool continuesCharacter(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

inline bool isWordCharacter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

inline bool isBlank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

std::string_view trim(std::string_view text);

/// The parts between commas, trimmed.
std::vector<std::string> splitAtCommas(std::string_view text);

/// The value of a K string literal, given with its quotes. An unknown escape keeps its backslash.
std::string unquote(std::string_view literal);

/// If the text starts with a look-alike, such as a curly quote, its name and what to write instead.
std::string explainLookAlike(std::string_view text);

}  // namespace kiln
