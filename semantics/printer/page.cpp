#include "semantics/printer/page.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

namespace kiln::printing {
namespace {

/// Deeper text is indented no further, so that its size stays linear in the term's.
constexpr int kMaxDepth = 200;

bool isDigit(char letter) { return letter >= '0' && letter <= '9'; }

/// Takes the number at the front of the text, and gives it without its leading zeros.
std::string_view takeNumber(std::string_view& text) {
  std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  return digits;
}

bool mayMerge(char before, char after) {
  const auto inWord = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '"';
  };
  if (inWord(before) || inWord(after)) return inWord(before) && inWord(after);
  if (before == '(') return after != '(' && after != ')';
  return before != ')' || (after != ')' && after != ',' && after != ';');
}

}  // namespace

bool alphanumericLess(std::string_view left, std::string_view right) {
  const bool plainlyLess = left < right;
  while (!left.empty() && !right.empty()) {
    if (isDigit(left.front()) && isDigit(right.front())) {
      const std::string_view first = takeNumber(left);
      const std::string_view second = takeNumber(right);
      if (first != second) return std::pair(first.size(), first) < std::pair(second.size(), second);
    } else if (left.front() != right.front()) {
      return isDigit(left.front()) || (!isDigit(right.front()) && left < right);
    } else {
      left.remove_prefix(1);
      right.remove_prefix(1);
    }
  }
  return left.empty() == right.empty() ? plainlyLess : left.empty();
}

void Page::write(std::string_view text) {
  if (text.empty()) return;
  const Gap gap = std::exchange(gap_, Gap::None);
  if (gap != Gap::None && !text_.empty()) {
    const bool guard = style_ == PrintStyle::Program && mayMerge(text_.back(), text.front());
    if (gap == Gap::Space || guard) text_ += ' ';
  }
  text_ += text;
}

void Page::write(const Piece& piece) {
  switch (piece.kind) {
    case Piece::Kind::Text:
    case Piece::Kind::Argument:
      return write(piece.text);
    case Piece::Kind::Indent:
    case Piece::Kind::Dedent:
      depth_ += piece.kind == Piece::Kind::Indent ? 1 : -1;
      return;
    case Piece::Kind::Join:
      gap_ = Gap::Join;
      return;
    case Piece::Kind::Space:
    case Piece::Kind::NewLine:
      break;
  }
  if (style_ != PrintStyle::Pretty) {
    if (gap_ == Gap::None) gap_ = Gap::Space;
  } else if (piece.kind == Piece::Kind::Space) {
    text_ += ' ';
  } else {
    text_.append("\n").append(2 * std::clamp(depth_, 0, kMaxDepth), ' ');
  }
}

void Page::startElement() { elements_.push_back({text_.size(), std::exchange(gap_, Gap::None)}); }

void Page::sortElements(std::size_t count, const std::vector<Piece>& separator) {
  std::vector<std::string> texts;
  while (texts.size() < count) {
    texts.push_back(text_.substr(elements_.back().offset));
    text_.resize(elements_.back().offset);
    gap_ = elements_.back().gap;
    elements_.pop_back();
  }
  std::ranges::sort(texts, alphanumericLess);
  for (const std::string& text : texts) {
    if (&text != texts.data()) {
      for (const Piece& piece : separator) write(piece);
    }
    write(text);
  }
}

}  // namespace kiln::printing
