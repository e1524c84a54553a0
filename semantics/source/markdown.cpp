#include "semantics/source/markdown.hpp"

#include <algorithm>
#include <vector>

#include "rewriter/term/stack.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

using Tags = std::vector<std::string_view>;

std::string_view takeTag(std::string_view& text) {
  const auto end =
      std::ranges::find_if(text, [](char c) { return !isWordCharacter(c) && c != '-'; });
  const std::string_view tag = text.substr(0, end - text.begin());
  text.remove_prefix(tag.size());
  return tag;
}

/// The words of `k`, `{.k .concrete}` and the like.
Tags tagsOf(std::string_view info) {
  Tags tags;
  while (!info.empty()) {
    const std::string_view tag = takeTag(info);
    if (tag.empty()) {
      info.remove_prefix(1);
    } else {
      tags.push_back(tag);
    }
  }
  return tags;
}

/// Evaluates a selector as it reads it.
class Selection {
 public:
  Selection(std::string_view selector, Tags tags) : rest_(selector), tags_(std::move(tags)) {}

  std::optional<bool> value() {
    const bool selected = disjunction();
    return malformed_ || !trim(rest_).empty() ? std::nullopt : std::optional(selected);
  }

 private:
  bool take(char c) {
    rest_ = trim(rest_);
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }
  bool disjunction() {
    bool any = conjunction();
    while (take('|')) any |= conjunction();
    return any;
  }
  bool conjunction() {
    bool all = operand();
    while (take('&')) all &= operand();
    return all;
  }
  bool operand() {
    checkStack();
    if (take('!')) return !operand();
    if (take('(')) {
      const bool inner = disjunction();
      malformed_ |= !take(')');
      return inner;
    }
    const std::string_view tag = takeTag(rest_);
    malformed_ |= tag.empty();
    return std::ranges::find(tags_, tag) != tags_.end();
  }

  std::string_view rest_;
  Tags tags_;
  bool malformed_ = false;
};

/// The run of three or more backquotes or tildes that starts the line, if it is a fence.
std::string_view fenceOf(std::string_view line) {
  if (!line.starts_with("```") && !line.starts_with("~~~")) return {};
  const std::string_view fence = line.substr(0, line.find_first_not_of(line[0]));
  const bool inlineCode = line[0] == '`' && line.find('`', fence.size()) != line.npos;
  return inlineCode ? std::string_view() : fence;
}

}  // namespace

std::optional<std::string> selectCodeBlocks(std::string_view markdown, std::string_view selector) {
  if (!Selection(selector, {}).value()) return std::nullopt;
  std::string code(markdown);
  std::string_view opening;
  bool selected = false;
  for (std::size_t begin = 0; begin < markdown.size();) {
    const std::size_t end = std::min(markdown.find('\n', begin), markdown.size());
    const std::string_view line = trim(markdown.substr(begin, end - begin));
    const std::string_view fence = fenceOf(line);
    const bool opens = opening.empty() && !fence.empty();
    if (opens) {
      opening = fence;
      selected = *Selection(selector, tagsOf(line)).value();
    } else if (!opening.empty() && fence == line && fence.starts_with(opening)) {
      opening = {};
      selected = false;
    }
    if (opens || !selected) code.replace(begin, end - begin, end - begin, ' ');
    begin = end + 1;
  }
  return code;
}

}  // namespace kiln
