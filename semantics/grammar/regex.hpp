// K's regular expressions, compiled to one nondeterministic automaton over bytes.
#pragma once

#include <bitset>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "semantics/grammar/syntax.hpp"

namespace kiln {

using TokenId = std::uint32_t;

/// The byte values, and one more for the edge of the text.
using ByteSet = std::bitset<257>;
constexpr unsigned kEdgeOfText = 256;

struct Nfa {
  enum class Kind : std::uint8_t {
    Byte,    ///< Reads the byte `value`.
    Set,     ///< Reads a byte of `sets[value]`.
    Peek,    ///< Goes on, without reading, if the next byte is in `sets[value]`.
    Fork,    ///< Goes on both at `next` and at `value`.
    Accept,  ///< The token `value` ends here.
  };
  struct State {
    Kind kind = Kind::Accept;
    std::uint32_t value = 0;
    std::uint32_t next = 0;
  };
  /// The start of a token that may follow only some bytes.
  struct GuardedStart {
    std::uint32_t state = 0;
    ByteSet after;
  };

  std::vector<State> states;
  std::vector<ByteSet> sets;
  std::vector<std::uint32_t> starts;
  std::vector<GuardedStart> guardedStarts;

  void addLiteral(std::string_view text, TokenId token);
  /// Throws `RegexError`.
  void addRegex(std::string_view regex, const std::vector<LexicalName>& names, TokenId token);
};

class RegexError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace kiln
