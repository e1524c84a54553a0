#include "semantics/source/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "rewriter/builtins/literals.hpp"

namespace kiln {
namespace {

constexpr char32_t kLastCharacter = 0x10FFFF;

unsigned byteAt(std::string_view text, std::size_t index) {
  return static_cast<unsigned char>(text[index]);
}

bool isUtf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t before = text.size();
    if (takeCharacter(text) >= 0x80 && text.size() + 1 == before) return false;
  }
  return true;
}

std::string fromWindows1252(std::string_view bytes) {
  constexpr std::u16string_view kAbove7F = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  std::string text;
  for (const unsigned char byte : bytes) {
    appendUtf8(text, byte >= 0x80 && byte < 0xA0 ? kAbove7F[byte - 0x80] : byte);
  }
  return text;
}

/// `high` is the place of each unit's high byte.
std::string fromUtf16(std::string_view bytes, std::size_t high) {
  const auto unit = [&](std::size_t at) -> char32_t {
    return at + 1 < bytes.size() ? byteAt(bytes, at + high) << 8 | byteAt(bytes, at + 1 - high) : 0;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t character = unit(at);
    if ((character & 0xFC00) == 0xD800 && (unit(at + 2) & 0xFC00) == 0xDC00) {
      at += 2;
      character = 0x10000 + ((character & 0x3FF) << 10) + (unit(at) & 0x3FF);
    }
    if (!appendUtf8(text, character)) text += "\uFFFD";
  }
  return text;
}

/// Without a byte-order mark, source text in UTF-16 shows by its high bytes being mostly zero.
bool looksLikeUtf16(std::string_view bytes, std::size_t high) {
  std::size_t zeros = 0;
  for (std::size_t at = high; at < bytes.size(); at += 2) zeros += bytes[at] == 0;
  return bytes.size() % 2 == 0 && zeros * 4 > bytes.size();
}

std::string toUtf8(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return fromUtf16(bytes.substr(2), 1);
  if (bytes.starts_with("\xFE\xFF")) return fromUtf16(bytes.substr(2), 0);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  for (const std::size_t high : {1, 0}) {
    if (looksLikeUtf16(bytes, high)) return fromUtf16(bytes, high);
  }
  return isUtf8(bytes) ? std::string(bytes) : fromWindows1252(bytes);
}

/// Reads the digits of `\x`, `\u` or `\U`; `rest` starts at the letter.
bool takeNumericEscape(std::string_view& rest, std::string& value) {
  const std::size_t digits = rest[0] == 'x' ? 2 : rest[0] == 'u' ? 4 : rest[0] == 'U' ? 8 : 0;
  if (digits == 0 || rest.size() <= digits) return false;
  std::uint32_t character = 0;
  const char* end = rest.data() + 1 + digits;
  if (std::from_chars(rest.data() + 1, end, character, 16).ptr != end) return false;
  if (!appendUtf8(value, character)) return false;
  rest.remove_prefix(1 + digits);
  return true;
}

}  // namespace

std::optional<std::string> decodeText(std::string_view bytes) {
  std::string text = toUtf8(bytes);
  std::size_t length = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == 0) return std::nullopt;
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[length++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(length);
  return text;
}

char32_t takeCharacter(std::string_view& text) {
  const unsigned lead = byteAt(text, 0);
  text.remove_prefix(1);
  if (lead < 0xC2 || lead > 0xF4) return lead;
  const std::size_t more = 1 + (lead >= 0xE0) + (lead >= 0xF0);
  if (text.size() < more || !std::ranges::all_of(text.substr(0, more), continuesCharacter)) {
    return lead;
  }
  char32_t character = lead & (63U >> more);
  for (std::size_t i = 0; i < more; ++i) character = character << 6 | (byteAt(text, i) & 63);
  constexpr std::array<char32_t, 4> kLeast = {0, 0x80, 0x800, 0x10000};
  const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < kLeast[more] || character > kLastCharacter || surrogate) return lead;
  text.remove_prefix(more);
  return character;
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && isBlank(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string> splitAtCommas(std::string_view text) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::size_t comma = text.find(',');
    parts.emplace_back(trim(text.substr(0, comma)));
    text.remove_prefix(comma == text.npos ? text.size() : comma + 1);
  }
  return parts;
}

std::string unquote(std::string_view literal) {
  constexpr std::string_view kEscapes = "nrtf\"\\";
  constexpr std::string_view kMeanings = "\n\r\t\f\"\\";
  std::string_view rest = literal.substr(1, literal.size() - 2);
  std::string value;
  while (!rest.empty()) {
    const char next = rest[0];
    rest.remove_prefix(1);
    if (next != '\\' || rest.empty()) {
      value += next;
    } else if (const std::size_t escape = kEscapes.find(rest[0]); escape != kEscapes.npos) {
      value += kMeanings[escape];
      rest.remove_prefix(1);
    } else if (!takeNumericEscape(rest, value)) {
      value += next;
    }
  }
  return value;
}

std::string explainLookAlike(std::string_view text) {
  struct LookAlike {
    std::u32string_view characters;
    const char* name;
    const char* repair;
  };
  static constexpr LookAlike kLookAlikes[] = {
      {U"“”„", "a curly double quote", "write `\"`"},
      {U"‘’", "a curly single quote", "write `'`"},
      {U"\u00A0\u202F", "a no-break space", "write a plain space"},
      {U"\u2002\u2003\u2009\u3000", "a typographic space", "write a plain space"},
      {U"\u200B\u200C\u200D\u00AD\uFEFF", "an invisible character", "delete it"},
      {U"‐‑–—−", "a typographic dash", "write `-`"},
      {U"…", "an ellipsis", "write `...`"},
      {U"ﬀﬁﬂﬃﬄ", "a ligature", "write its letters apart"},
      {U"∗", "an asterisk operator", "write `*`"},
  };
  if (text.empty()) return {};
  const char32_t character = takeCharacter(text);
  for (const LookAlike& entry : kLookAlikes) {
    if (entry.characters.find(character) == std::u32string_view::npos) continue;
    return fmt::format("this is {} (U+{:04X}); {}", entry.name, std::uint32_t{character},
                       entry.repair);
  }
  return {};
}

}  // namespace kiln
