// K sequences: `kEmptyK`, or one item as itself, or a chain of `kSequence` nodes.
#pragma once

#include "rewriter/term/memory.hpp"

namespace kiln::sequence {

/// The first item, borrowed; `kEmptyK` if there is none.
KILN_INLINE Term head(Term items) { return items.isNodeOf(symbols::kSequence) ? items[0] : items; }

/// What follows the first item, borrowed.
KILN_INLINE Term tail(Term items) {
  return items.isNodeOf(symbols::kSequence) ? items[1] : kEmptyK;
}

/// `item ~> rest`, where the rest is not empty. Consumes both.
KILN_INLINE Term link(Term item, Term rest) {
  Node* node = allocate(symbols::kSequence, 2);
  node->children()[0] = item;
  node->children()[1] = rest;
  return Term::counted(node);
}

/// `item ~> rest`. Consumes both.
KILN_INLINE Term push(Term item, Term rest) { return rest.is(kEmptyK) ? item : link(item, rest); }

/// Consumes both.
Term append(Term front, Term back);

/// Gives up a sequence in return for its head and its tail.
KILN_INLINE void split(Term items) {
  if (!items.isCounted()) return;
  Node* node = items.countedNode();
  if (node->symbol != symbols::kSequence) return;
  if (node->count == 1) [[likely]] {
    freeShell(node, 2);
  } else {
    --node->count;
    retain(node->children()[0]);
    retain(node->children()[1]);
  }
}

}  // namespace kiln::sequence
