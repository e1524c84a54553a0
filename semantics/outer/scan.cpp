#include "semantics/outer/scan.hpp"

#include <algorithm>

#include "semantics/source/text.hpp"

namespace kiln::outer {
namespace {

bool startsSentence(std::string_view text) {
  return std::ranges::any_of(sentenceKeywords(), [&](std::string_view keyword) {
    if (!text.starts_with(keyword)) return false;
    const std::string_view rest = text.substr(keyword.size());
    return rest.empty() || layoutLength(rest) > 0 ||
           (keyword == "rule" && (rest[0] == '[' || rest[0] == '('));
  });
}

}  // namespace

const std::vector<std::string_view>& sentenceKeywords() {
  static const std::vector<std::string_view> keywords = {"rule",          "syntax", "context",
                                                         "configuration", "claim",  "endmodule"};
  return keywords;
}

std::size_t layoutLength(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    if (isBlank(rest[0])) {
      ++at;
    } else if (rest.starts_with("//")) {
      at += std::min(rest.find('\n'), rest.size());
    } else if (rest.starts_with("/*") && rest.find("*/", 2) != rest.npos) {
      at += rest.find("*/", 2) + 2;
    } else {
      break;
    }
  }
  return at;
}

std::size_t stringLength(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  for (std::size_t at = 1; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == '"') return at + 1;
    if (text[at] == '\\') ++at;
  }
  return 0;
}

std::size_t bracketedLength(std::string_view text) {
  if (!text.starts_with('(')) return 0;
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] == '(') ++depth;
    if (text[at] == ')' && --depth == 0) return at + 1;
    at += std::max<std::size_t>(stringLength(text.substr(at)), 1);
  }
  return 0;
}

SentenceExtent sentenceExtent(std::string_view text) {
  std::vector<SentenceExtent> open;
  SentenceExtent extent;
  for (std::size_t at = 0;;) {
    const std::size_t layout = layoutLength(text.substr(at));
    at += layout;
    if (at == text.size() || ((layout > 0 || at == 0) && startsSentence(text.substr(at)))) break;
    const char next = text[at];
    if (next == '[') open.push_back({0, at, extent.length});
    at += std::max<std::size_t>(stringLength(text.substr(at)), 1);
    extent = {at, at, at};
    if (next == ']' && !open.empty()) {
      extent = {at, open.back().lastBracket, open.back().lengthBeforeBracket};
      open.pop_back();
    }
  }
  return extent;
}

}  // namespace kiln::outer
