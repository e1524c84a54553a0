// The sequence behind List and A terms: an 8-way Braun tree whose small subtrees are flat arrays.
//
// A branch holds its size, its first element and 8 parts; element i > 0 is element (i - 1) / 8 of
// part (i - 1) % 8. Both ends and any index are reached in log8(n) steps and, unlike in other
// persistent deques, the shape depends on the size alone, so that equal lists are equal nodes.
#pragma once

#include "rewriter/term/memory.hpp"

namespace kiln::deque {

constexpr unsigned kWidth = 8;
constexpr unsigned kMaxFlat = kWidth + 1;
constexpr unsigned kBranchArity = kWidth + 2;
constexpr unsigned kSizeField = 0;
constexpr unsigned kFirstField = 1;
constexpr unsigned kPartsField = 2;

KILN_INLINE bool isBranch(Term part) { return part.arity() == kBranchArity; }

KILN_INLINE std::size_t size(Term part) {
  return isBranch(part) ? part[kSizeField].smallValue() : part.arity();
}

/// Borrowed. Here and below, an index must be within the sequence.
KILN_INLINE Term at(Term part, std::size_t index) {
  for (; part.node()->arity == kBranchArity; index = (index - 1) / kWidth) {
    if (index == 0) return part[kFirstField];
    part = part[kPartsField + (index - 1) % kWidth];
  }
  return part[index];
}

// These consume the sequences and the element.
Term set(Term sequence, std::size_t index, Term element);
Term pushFront(Term sequence, Term element);
Term pushBack(Term sequence, Term element);
Term popFront(Term sequence);
Term popBack(Term sequence);
/// Takes time for the shorter of the two.
Term concat(Term front, Term back);
/// Takes time for the fewer of the elements dropped and the elements kept.
Term trim(Term sequence, std::size_t front, std::size_t back);

/// Borrows the elements.
Term build(SymbolId symbol, const Term* elements, std::size_t count);
/// Writes every element, borrowed.
void copyOut(Term sequence, Term* out);

}  // namespace kiln::deque
