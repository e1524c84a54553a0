// Equality, hashing and order. None recurses, and none depends on an address.
#pragma once

#include "rewriter/term/term.hpp"

namespace kiln {

bool equalNodes(Term left, Term right) noexcept;
std::uint32_t computeHash(Node* node) noexcept;

KILN_INLINE bool equal(Term left, Term right) {
  return left.is(right) || (((left.bits | right.bits) & 3) == 0 && equalNodes(left, right));
}

KILN_INLINE constexpr std::uint64_t mixBits(std::uint64_t bits) {
  bits = (bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15;
  return (bits ^ (bits >> 29)) * 0xbf58476d1ce4e5b9;
}

std::uint64_t hashBytes(const char* bytes, std::size_t size) noexcept;

KILN_INLINE std::uint32_t hashOf(Term term) {
  if (!term.isNode()) return static_cast<std::uint32_t>(mixBits(term.bits) >> 32);
  Node* node = term.node();
  return node->hash != 0 ? node->hash : computeHash(node);
}

/// A total order that is cheap and the same in every run, but means nothing to a reader.
/// Returns a negative number, 0 or a positive number.
int compare(Term left, Term right) noexcept;

struct TermHash {
  std::size_t operator()(Term term) const { return hashOf(term); }
};
struct TermEqual {
  bool operator()(Term left, Term right) const { return equal(left, right); }
};
struct TermLess {
  bool operator()(Term left, Term right) const { return compare(left, right) < 0; }
};

}  // namespace kiln
