// Terms modulo associativity, with or without commutativity and a unit.
//
// With no element such a term is its unit, with one it is that element, and with more it is a trie
// (AC) or a deque (A) under the operator's symbol. Map, Set and List take the same calls, but keep
// their symbol at every size.
#pragma once

#include "rewriter/collections/deque.hpp"
#include "rewriter/collections/trie.hpp"

namespace kiln {

/// An operator and its unit, packed in an atom so that it can be an operand.
struct Shape {
  Term packed;

  static constexpr Shape of(SymbolId symbol, SymbolId unit = symbols::kAbsent) {
    return {Term::atom(symbol, unit == symbols::kAbsent ? symbol : unit)};
  }
  KILN_INLINE SymbolId symbol() const { return static_cast<SymbolId>(packed.bits >> 3); }
  /// Where the operator has none, its own atom: a mark of emptiness that no variable is bound to.
  KILN_INLINE Term unit() const { return Term::atom(static_cast<SymbolId>(packed.payload())); }
  KILN_INLINE bool collapses() const { return symbol() >= symbols::kFirstFree; }
  /// Whether the term is one element that stands for itself.
  KILN_INLINE bool isLone(Term term) const {
    return collapses() && !term.isNodeOf(symbol()) && !term.is(unit());
  }
  KILN_INLINE bool isFull(Term term) const { return term.isNodeOf(symbol()); }
};

namespace bag {

/// How often the element occurs.
KILN_INLINE std::int64_t count(Shape shape, Term bag, Term element) {
  if (!shape.isFull(bag)) return shape.isLone(bag) && equal(bag, element) ? 1 : 0;
  const Term found = trie::find(bag, element);
  return found.is(kAbsent) ? 0 : found.smallValue();
}
/// Whether there are more than this many elements, each counted as often as it occurs.
bool exceeds(Shape shape, Term bag, std::int64_t elements);

/// Consumes both.
Term join(Shape shape, Term left, Term right);
/// Takes out copies of an element that are there. Consumes the bag.
Term remove(Shape shape, Term bag, Term element, std::int64_t copies);

// These serve maps and sets too, and consume nothing.
/// `whole` without `part`, or `kAbsent` if it does not hold all of it.
Term subtract(Shape shape, Term whole, Term part);
/// The number of sub-bags, which stops growing at `Term::kSmallMax`.
std::int64_t countParts(Shape shape, Term bag);
/// A sub-bag by its number; number 0 is empty.
Term part(Shape shape, Term bag, std::int64_t number);

}  // namespace bag

namespace word {

KILN_INLINE std::size_t size(Shape shape, Term word) {
  if (shape.isFull(word)) return deque::size(word);
  return shape.isLone(word) ? 1 : 0;
}

/// Borrowed; `kAbsent` if there is none. A negative index counts from the end.
KILN_INLINE Term at(Shape shape, Term word, std::int64_t index) {
  const std::size_t length = size(shape, word);
  const std::size_t position = index < 0 ? length + index : index;
  if (position >= length) return kAbsent;
  return shape.isFull(word) ? deque::at(word, position) : word;
}

/// Consumes both.
Term join(Shape shape, Term front, Term back);
/// Consumes the word, which has that many elements to drop.
Term trim(Shape shape, Term word, std::size_t front, std::size_t back);

}  // namespace word

}  // namespace kiln
