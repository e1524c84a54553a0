// A term is one tagged 64-bit word. Generated C++ includes this header, so it stays light.
#pragma once

#include <cstddef>
#include <cstdint>

#define KILN_INLINE [[gnu::always_inline]] inline

namespace kiln {

using SymbolId = std::uint16_t;

/// The symbols that every signature starts with.
namespace symbols {
constexpr SymbolId kAbsent = 0;  ///< "Nothing here". Of no sort, so no variable matches it.
constexpr SymbolId kInt = 1;
constexpr SymbolId kFloat = 2;
constexpr SymbolId kString = 3;
constexpr SymbolId kBytes = 4;
constexpr SymbolId kStringBuffer = 5;
constexpr SymbolId kBool = 6;
constexpr SymbolId kEmptyK = 7;
constexpr SymbolId kSequence = 8;  ///< `item ~> rest`; the rest is never empty.
constexpr SymbolId kMap = 9;
constexpr SymbolId kSet = 10;
constexpr SymbolId kList = 11;
constexpr SymbolId kFirstFree = 12;
}  // namespace symbols

struct Node;

/// A term, with no claim of ownership: a `Term` parameter is borrowed unless its comment says that
/// it is consumed. Code that is not hot holds terms in `Owned`.
///
/// | Low bits | The word holds                                                          |
/// |----------|-------------------------------------------------------------------------|
/// | `xx1`    | a 63-bit integer                                                        |
/// | `010`    | an atom: a symbol and a 45-bit payload (constant, Bool, token, name)    |
/// | `000`    | a counted node, which belongs to one thread                             |
/// | `100`    | a pinned node: never counted or changed, so threads may share it        |
///
/// Every term has one representation, so equality is structural even modulo axioms.
struct Term {
  std::uint64_t bits;

  static constexpr unsigned kPayloadShift = 19;
  static constexpr std::int64_t kSmallMax = (std::int64_t{1} << 62) - 1;
  static constexpr std::int64_t kSmallMin = -kSmallMax - 1;

  KILN_INLINE static constexpr Term small(std::int64_t value) {
    return {(static_cast<std::uint64_t>(value) << 1) | 1};
  }
  KILN_INLINE static constexpr Term atom(SymbolId symbol, std::uint64_t payload = 0) {
    return {(payload << kPayloadShift) | (std::uint64_t{symbol} << 3) | 2};
  }
  KILN_INLINE static constexpr Term boolean(bool value) {
    return atom(symbols::kBool, value ? 1 : 0);
  }
  KILN_INLINE static Term counted(Node* node) { return {reinterpret_cast<std::uint64_t>(node)}; }
  KILN_INLINE static Term pinned(Node* node) { return {reinterpret_cast<std::uint64_t>(node) | 4}; }

  KILN_INLINE constexpr bool isSmall() const { return (bits & 1) != 0; }
  KILN_INLINE constexpr bool isAtom() const { return (bits & 3) == 2; }
  KILN_INLINE constexpr bool isNode() const { return (bits & 3) == 0; }
  KILN_INLINE constexpr bool isCounted() const { return (bits & 7) == 0; }
  KILN_INLINE constexpr bool isPinned() const { return (bits & 7) == 4; }
  /// Whether the words are the same. Equal nodes may differ in that: see `equal`.
  KILN_INLINE constexpr bool is(Term other) const { return bits == other.bits; }

  KILN_INLINE constexpr std::int64_t smallValue() const {
    return static_cast<std::int64_t>(bits) >> 1;
  }
  KILN_INLINE constexpr std::uint64_t payload() const { return bits >> kPayloadShift; }
  KILN_INLINE Node* node() const { return reinterpret_cast<Node*>(bits & ~std::uint64_t{7}); }
  KILN_INLINE Node* countedNode() const { return reinterpret_cast<Node*>(bits); }

  KILN_INLINE SymbolId symbol() const;
  KILN_INLINE bool isNodeOf(SymbolId head) const;
  /// The number of stored children. A collection's are its inner structure, not its elements.
  KILN_INLINE unsigned arity() const;
  KILN_INLINE Term operator[](std::size_t index) const;
};

/// A header, followed by `arity` children or, when that is 0, by a blob of bytes (blob.hpp).
struct Node {
  std::uint32_t count;  ///< References. A pinned node's owner may use the field as it likes.
  SymbolId symbol;
  std::uint16_t arity;
  std::uint32_t hash;    ///< 0 until it is first needed. Always set in a pinned node.
  std::uint32_t origin;  ///< The place in the program that this came from, or 0. Not compared.

  KILN_INLINE Term* children() { return reinterpret_cast<Term*>(this + 1); }
};

SymbolId Term::symbol() const {
  if (isNode()) return node()->symbol;
  return isSmall() ? symbols::kInt : static_cast<SymbolId>(bits >> 3);
}
bool Term::isNodeOf(SymbolId head) const { return isNode() && node()->symbol == head; }
unsigned Term::arity() const { return isNode() ? node()->arity : 0; }
Term Term::operator[](std::size_t index) const { return node()->children()[index]; }

constexpr Term kAbsent = Term::atom(symbols::kAbsent);
constexpr Term kTrue = Term::boolean(true);
constexpr Term kFalse = Term::boolean(false);
constexpr Term kEmptyK = Term::atom(symbols::kEmptyK);
constexpr Term kEmptyMap = Term::atom(symbols::kMap);
constexpr Term kEmptySet = Term::atom(symbols::kSet);
constexpr Term kEmptyList = Term::atom(symbols::kList);

}  // namespace kiln
