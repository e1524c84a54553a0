// Offers the parser the tokens that can be read at a position, in the order in which to try them.
//
// As in K the longest match comes first, a terminal is reserved, and `prec` settles the rest. Where
// K would stop because the parser cannot take that token, the next one is tried: so `-1` is one
// token after `(` and two after `n`. A word is never split.
#pragma once

#include <optional>

#include "semantics/grammar/dialect.hpp"

namespace kiln {

struct Candidate {
  std::size_t end = 0;
  const Lookahead* tokens = nullptr;
};

class Lexer {
 public:
  explicit Lexer(Dialect& dialect) : dialect_(dialect) {}

  /// Skips layout from `at`, and returns where the candidates start. There are none if no token
  /// starts there.
  std::size_t next(std::string_view text, std::size_t at, std::vector<Candidate>& candidates);

 private:
  /// What the tokens that match one piece of text amount to in this dialect.
  struct Choices {
    TokenId best = kNone;  ///< Of those that are not contextual.
    std::vector<const Lookahead*> ranked;
    const Lookahead* contextual = nullptr;
  };

  const Choices& choices(std::uint32_t tokenSet);
  Choices rank(std::vector<TokenId> tokens);
  /// Where the layout ends, if the matches are layout.
  std::optional<std::size_t> endOfLayout(std::string_view text, std::size_t at);
  void offer(std::string_view text, std::vector<Candidate>& candidates);

  Dialect& dialect_;
  std::deque<std::optional<Choices>> choices_;
  std::vector<Dfa::Match> matches_;
};

}  // namespace kiln
