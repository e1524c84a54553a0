#include "rewriter/builtins/literals.hpp"

#include <fmt/core.h>

#include <charconv>

#include "rewriter/term/blob.hpp"
#include "rewriter/term/integer.hpp"

namespace kiln {
namespace {

constexpr std::string_view kEscapeLetters = "nrtf\"\\";
constexpr std::string_view kEscapedBytes = "\n\r\t\f\"\\";

/// Takes the escape that follows a backslash off the front of `rest`.
bool appendEscape(std::string& bytes, std::string_view& rest) {
  if (rest.empty()) return false;
  const char letter = rest.front();
  rest.remove_prefix(1);
  if (const std::size_t at = kEscapeLetters.find(letter); at != std::string_view::npos) {
    bytes += kEscapedBytes[at];
    return true;
  }
  const std::size_t digits = letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
  if (digits == 0 || rest.size() < digits) return false;
  std::uint32_t code = 0;
  const char* end = rest.data() + digits;
  if (std::from_chars(rest.data(), end, code, 16).ptr != end) return false;
  rest.remove_prefix(digits);
  if (letter != 'x') return appendUtf8(bytes, code);
  bytes += static_cast<char>(code);
  return true;
}

}  // namespace

bool appendUtf8(std::string& text, char32_t codePoint) {
  if (codePoint > 0x10FFFF || (codePoint >= 0xD800 && codePoint < 0xE000)) return false;
  constexpr unsigned kLeads[] = {0x00, 0xC0, 0xE0, 0xF0};
  int trailing = codePoint < 0x80 ? 0 : codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLeads[trailing] | (codePoint >> (6 * trailing)));
  while (trailing-- > 0) text += static_cast<char>(0x80 | ((codePoint >> (6 * trailing)) & 0x3F));
  return true;
}

std::optional<std::string> unquoteString(std::string_view literal) {
  if (literal.size() < 2 || literal.front() != '"' || literal.back() != '"') return std::nullopt;
  std::string bytes;
  for (std::string_view rest = literal.substr(1, literal.size() - 2); !rest.empty();) {
    const char next = rest.front();
    rest.remove_prefix(1);
    if (next != '\\') {
      bytes += next;
    } else if (!appendEscape(bytes, rest)) {
      return std::nullopt;
    }
  }
  return bytes;
}

std::string quoteString(std::string_view bytes) {
  std::string literal = "\"";
  for (const char byte : bytes) {
    if (const std::size_t at = kEscapedBytes.find(byte); at != std::string_view::npos) {
      literal += {'\\', kEscapeLetters[at]};
    } else if (byte >= ' ' && byte <= '~') {
      literal += byte;
    } else {
      literal += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
    }
  }
  return literal + '"';
}

std::optional<std::string> decodeLiteral(SymbolId symbol, std::string_view written) {
  switch (symbol) {
    case symbols::kInt:
      if (const auto integer = parseInteger(written)) return formatInteger(*integer);
      return std::nullopt;
    case symbols::kFloat:
      if (const auto value = parseFloat(written)) return std::string(blobBytes(*value));
      return std::nullopt;
    case symbols::kString:
    case symbols::kStringBuffer:
      return unquoteString(written);
    case symbols::kBytes:
      return written.starts_with('b') ? unquoteString(written.substr(1)) : std::nullopt;
    case symbols::kBool:
      if (written != "true" && written != "false") return std::nullopt;
      return std::string(written);
    default:
      return std::string(written);
  }
}

}  // namespace kiln
