#include "rewriter/term/arena.hpp"

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstring>
#include <vector>

#include "rewriter/term/blob.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln {

Term TermArena::pin(Term term) {
  if (!term.isCounted()) return term;
  hashOf(term);
  boost::unordered_flat_map<Node*, Term> copies;
  std::vector<Term*> pending{&term};
  while (!pending.empty()) {
    Term* place = pending.back();
    pending.pop_back();
    Node* source = place->countedNode();
    if (const auto known = copies.find(source); known != copies.end()) {
      *place = known->second;
      continue;
    }
    const std::size_t bytes = source->arity == 0 ? sizeof(Blob) + blobBytes(*place).size()
                                                 : sizeof(Node) + source->arity * sizeof(Term);
    auto* copy = static_cast<Node*>(memory_.allocate(bytes, alignof(Term)));
    std::memcpy(copy, source, bytes);
    copy->count = 0;
    *place = Term::pinned(copy);
    if (source->count > 1) copies.emplace(source, *place);
    for (unsigned index = copy->arity; index-- > 0;) {
      if (copy->children()[index].isCounted()) pending.push_back(&copy->children()[index]);
    }
  }
  return term;
}

}  // namespace kiln
