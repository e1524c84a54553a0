// Rules see a stream cell as a List. Its slot holds only the text written or the position read, so
// what a rule does to the List becomes calls of the stream hooks.
#pragma once

#include "semantics/passes/lowering.hpp"

namespace kiln {

class StreamLowering {
 public:
  explicit StreamLowering(RuleLowering& lowering) : lowering_(lowering), words_(lowering.words) {}

  /// The pattern for the field of a stream cell.
  Pattern field(const Ast& tree, Stream stream, bool readsLines, Side side);

 private:
  /// What the left side matched.
  struct Matched {
    std::vector<Pattern> items;
    /// Of output, the slot. Of input, the position before each item and after the last.
    std::vector<Pattern> states;
  };

  void matchOutput(const Ast& tree, Stream stream, Matched& matched);
  void matchInput(const Ast& tree, bool readsLines, Matched& matched);
  Pattern read(const Pattern& item, const Pattern& position, bool readsLines) const;
  Pattern write(Stream stream, const Matched& matched, std::vector<Pattern> items) const;
  Pattern consume(const Ast& tree, const Matched& matched, const std::vector<Pattern>& items) const;
  Pattern listOf(std::vector<Pattern> elements) const;
  [[noreturn]] void rejectInputUse(const Ast& tree) const;

  RuleLowering& lowering_;
  const Vocabulary& words_;
  std::map<Stream, Matched> matched_;
};

}  // namespace kiln
