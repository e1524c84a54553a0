// Allocation and reference counting. Counts are not atomic: a counted term stays on its thread.
#pragma once

#include "rewriter/term/term.hpp"

namespace kiln {

constexpr unsigned kFreeLists = 33;
#if defined(__SANITIZE_ADDRESS__) || defined(KILN_NO_POOL)
constexpr unsigned kMaxPooledArity = 0;  // so that the sanitizer sees every node
#else
constexpr unsigned kMaxPooledArity = kFreeLists - 1;
#endif

/// The heads of this thread's free lists, one an arity. A free node's first child links the next.
[[gnu::tls_model("initial-exec")]] extern constinit thread_local Node* freeNodes[kFreeLists];

[[gnu::cold]] Node* refillFreeNodes(unsigned arity);
Node* allocateUnpooled(std::size_t bytes);
void freeUnpooled(Node* node) noexcept;
/// Frees a node whose count has reached 0, and all that only it refers to, in constant space.
void destroy(Node* node) noexcept;

KILN_INLINE Node*& nextFree(Node* node) { return *reinterpret_cast<Node**>(node + 1); }

/// A node with one reference, whose children the caller must fill. The arity is at least 1.
KILN_INLINE Node* allocate(SymbolId symbol, unsigned arity, std::uint32_t origin = 0) {
  Node* node = nullptr;
  if (arity <= kMaxPooledArity) [[likely]] {
    node = freeNodes[arity];
    if (node == nullptr) [[unlikely]] {
      node = refillFreeNodes(arity);
    }
    freeNodes[arity] = nextFree(node);
  } else {
    node = allocateUnpooled(sizeof(Node) + arity * sizeof(Term));
  }
  *node = {1, symbol, static_cast<std::uint16_t>(arity), 0, origin};
  return node;
}

/// Frees a node but not its children, whose references pass to the caller.
KILN_INLINE void freeShell(Node* node, unsigned arity) noexcept {
  if (arity <= kMaxPooledArity) [[likely]] {
    nextFree(node) = freeNodes[arity];
    freeNodes[arity] = node;
  } else {
    freeUnpooled(node);
  }
}

KILN_INLINE Term retain(Term term) noexcept {
  if (term.isCounted()) ++term.countedNode()->count;
  return term;
}

KILN_INLINE void release(Term term) noexcept {
  if (term.isCounted() && --term.countedNode()->count == 0) destroy(term.countedNode());
}

/// Whether the holder of this reference may change the node in place.
KILN_INLINE bool isUnshared(Term term) {
  return term.isCounted() && term.countedNode()->count == 1;
}

/// Consumes a node and returns one with the same children that the caller may change.
Node* copyForWriting(Term term);
KILN_INLINE Node* writable(Term term) {
  Node* node = isUnshared(term) ? term.countedNode() : copyForWriting(term);
  node->hash = 0;
  return node;
}

}  // namespace kiln
