#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "semantics/printer/forms.hpp"

namespace kiln::printing {

/// The order of a dictionary, but for runs of digits, which compare as numbers.
bool alphanumericLess(std::string_view left, std::string_view right);

/// Text in the making: its spacing, its indentation, and the order of its unordered parts.
class Page {
 public:
  explicit Page(PrintStyle style) : style_(style) {}

  void write(std::string_view text);
  /// Any piece but an argument.
  void write(const Piece& piece);

  /// Starts an element of a collection that has no order of its own.
  void startElement();
  /// Puts the last `count` elements in order, with the separator between them.
  void sortElements(std::size_t count, const std::vector<Piece>& separator);

  std::string& text() { return text_; }

 private:
  enum class Gap : std::uint8_t { None, Space, Join };

  PrintStyle style_;
  std::string text_;
  int depth_ = 0;
  /// What is to come before the next text, if any does.
  Gap gap_ = Gap::None;
  struct ElementStart {
    std::size_t offset;
    Gap gap;
  };
  std::vector<ElementStart> elements_;
};

}  // namespace kiln::printing
