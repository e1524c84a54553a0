// Changes the length of a node that serves as a flat array. Empty, it is its symbol's atom.
#pragma once

#include <array>

#include "rewriter/term/memory.hpp"

namespace kiln::flat {

/// Consumes the array and the items.
template <unsigned kCount>
KILN_INLINE Term insert(Term array, unsigned index, std::array<Term, kCount> items) {
  const unsigned arity = array.arity();
  Node* node = allocate(array.symbol(), arity + kCount);
  Term* to = node->children();
  for (unsigned item = 0; item < kCount; ++item) to[index + item] = items[item];
  if (isUnshared(array)) {
    for (unsigned from = 0; from < arity; ++from) {
      to[from < index ? from : from + kCount] = array[from];
    }
    freeShell(array.countedNode(), arity);
  } else {
    for (unsigned from = 0; from < arity; ++from) {
      to[from < index ? from : from + kCount] = retain(array[from]);
    }
    release(array);
  }
  return Term::counted(node);
}

/// Consumes the array.
template <unsigned kCount>
KILN_INLINE Term erase(Term array, unsigned index) {
  const unsigned arity = array.node()->arity - kCount;
  const SymbolId symbol = array.node()->symbol;
  if (arity == 0) {
    release(array);
    return Term::atom(symbol);
  }
  Node* node = allocate(symbol, arity);
  Term* children = node->children();
  if (isUnshared(array)) {
    for (unsigned to = 0; to < arity; ++to) children[to] = array[to < index ? to : to + kCount];
    for (unsigned item = 0; item < kCount; ++item) release(array[index + item]);
    freeShell(array.countedNode(), arity + kCount);
  } else {
    for (unsigned to = 0; to < arity; ++to) {
      children[to] = retain(array[to < index ? to : to + kCount]);
    }
    release(array);
  }
  return Term::counted(node);
}

}  // namespace kiln::flat
