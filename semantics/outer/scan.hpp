// Finds the extent of K text without knowing its grammar.
#pragma once

#include <string_view>
#include <vector>

namespace kiln::outer {

/// The length of the blanks and complete comments that the text starts with.
std::size_t layoutLength(std::string_view text);

/// The length of the string literal that the text starts with, or 0.
std::size_t stringLength(std::string_view text);

/// The length of the text up to the `)` that closes its first `(`, inclusive, or 0.
std::size_t bracketedLength(std::string_view text);

struct SentenceExtent {
  /// Up to the keyword of the next sentence, without the layout before that.
  std::size_t length = 0;
  /// Of the `[` that matches a final `]`; otherwise `length`.
  std::size_t lastBracket = 0;
  /// The same as `length` for the text before that bracket.
  std::size_t lengthBeforeBracket = 0;
};

SentenceExtent sentenceExtent(std::string_view text);

/// The words that end a rule, by starting a sentence or ending the module.
const std::vector<std::string_view>& sentenceKeywords();

}  // namespace kiln::outer
