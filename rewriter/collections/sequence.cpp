#include "rewriter/collections/sequence.hpp"

namespace kiln::sequence {

Term append(Term front, Term back) {
  if (front.is(kEmptyK)) return back;
  if (back.is(kEmptyK)) return front;
  Term* place = &front;
  while (place->isNodeOf(symbols::kSequence)) {
    Node* node = writable(*place);
    *place = Term::counted(node);
    place = &node->children()[1];
  }
  *place = link(*place, back);
  return front;
}

}  // namespace kiln::sequence
