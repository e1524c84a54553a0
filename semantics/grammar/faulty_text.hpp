// The text of a rule that does not parse, cut into words as a reader would cut it.
#pragma once

#include <functional>
#include <optional>

#include "semantics/grammar/dialect.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln {

struct Lexeme {
  enum class Kind : std::uint8_t { Word, Operator, Tag, Other };

  Kind kind = Kind::Other;
  std::string_view text;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

/// Needs no grammar: a run of operator characters is one lexeme, and so is `<name>` or `</name>`.
std::vector<Lexeme> lexemesOf(std::string_view text);

/// Offsets within a text.
struct Extent {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

struct FaultyText {
  const Dialect& dialect;
  Span span;
  std::string_view text;
  Extent fault;
  /// Parses another text in the same way, and returns its first fault.
  std::function<std::optional<Extent>(const std::string&)> faultOf;

  Span spanOf(std::uint32_t begin, std::uint32_t end) const {
    return {span.file, span.begin + begin, span.begin + end};
  }
  bool isTerminal(std::string_view word) const;
};

/// A fault in the frame of the sentence: a cell's tag, a label, a keyword or a comment.
std::optional<Diagnostic> findFaultInFrame(const FaultyText& faulty);

/// A word near the fault with another spelling, such as `>Int` for `>`, under which the text
/// parses.
std::optional<Diagnostic> findRespelling(const FaultyText& faulty);

/// Help for a refused word that the grammar does not have at all, or nothing.
std::string explainUnknownWord(const FaultyText& faulty);

}  // namespace kiln
