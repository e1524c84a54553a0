#include "rewriter/term/owned.hpp"

namespace kiln {

Owned makeNode(SymbolId symbol, std::span<const Term> children, std::uint32_t origin) {
  if (children.empty()) return Owned(Term::atom(symbol));
  Node* node = allocate(symbol, children.size(), origin);
  Term* place = node->children();
  for (const Term child : children) *place++ = retain(child);
  return Owned::adopt(Term::counted(node));
}

}  // namespace kiln
