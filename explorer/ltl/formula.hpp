// Linear temporal logic, in Spin's notation.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "semantics/source/sources.hpp"

namespace kiln::explorer {

/// A bit for each atom that is true.
using Valuation = std::uint64_t;

struct Formula {
  enum class Kind : std::uint8_t { True, Atom, Not, And, Or, Next, Until, Release };

  struct Part {
    Kind kind = Kind::True;
    /// Indexes of earlier parts. For an atom, `left` is its number.
    std::uint32_t left = 0;
    std::uint32_t right = 0;

    bool operator==(const Part&) const = default;
  };

  /// No two are alike, and the operands of each come before it.
  std::vector<Part> parts;
  std::uint32_t root = 0;

  /// The index of a part, which is added if it is new.
  std::uint32_t add(Kind kind, std::uint32_t left = 0, std::uint32_t right = 0);
  bool uses(Kind kind) const;
  bool isTemporal() const { return uses(Kind::Next) || uses(Kind::Until) || uses(Kind::Release); }

  /// Whether it holds of the run that goes through `states` and then for ever from `loop` to their
  /// end. This follows the definitions directly, and so checks the automata.
  bool holdsOn(std::span<const Valuation> states, std::size_t loop) const;
  bool holdsIn(Valuation state) const { return holdsOn({&state, 1}, 0); }
};

struct AtomText {
  Span span;  ///< Without the braces of a pattern.
  bool isPattern = false;
};

struct ParsedFormula {
  Formula formula;
  std::vector<AtomText> atoms;
};

/// Throws `SourceError`.
ParsedFormula parseFormula(const Sources& sources, Span text);

}  // namespace kiln::explorer
