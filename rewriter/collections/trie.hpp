// The table behind Map, Set and AC bags: a hash trie whose small subtrees are flat arrays.
//
// Every part of a trie carries the collection's symbol. An empty part is that symbol's atom. A part
// with few entries, mostly `kLeafEntries`, is a leaf: keys and values in turn, in `compare` order.
// Any other is a branch: 16 parts and a tally. The shape thus depends on the entries alone, so
// tries are compared, hashed and freed like any other node.
#pragma once

#include "rewriter/term/compare.hpp"
#include "rewriter/term/memory.hpp"

namespace kiln {
struct Entry;
}  // namespace kiln

namespace kiln::trie {

constexpr unsigned kLeafEntries = 8;
constexpr unsigned kDigitBits = 4;
constexpr unsigned kWidth = 1U << kDigitBits;
constexpr unsigned kBranchArity = kWidth + 1;
/// Keys that agree in this many digits share a leaf, however many they are.
constexpr unsigned kMaxDepth = 15;
/// A tally is the number of entries plus this much for each that a bag holds more than once.
constexpr std::int64_t kRepeated = std::int64_t{1} << 31;

KILN_INLINE bool isBranch(Term part) { return part.arity() == kBranchArity; }
KILN_INLINE bool isBag(SymbolId symbol) { return symbol >= symbols::kFirstFree; }

KILN_INLINE std::size_t size(Term part) {
  return isBranch(part) ? part[kWidth].smallValue() % kRepeated : part.arity() / 2;
}

/// The digits that lead to a key, lowest first. Integers and names are their own digits, less the
/// last three bits: a run of them fills the trie evenly, and neighbours share a leaf. In a bag the
/// first digit comes from the head symbol.
KILN_INLINE std::uint64_t digitsOf(Term key, SymbolId collection) {
  const std::uint64_t digits = key.isNode() ? hashOf(key)
                               : key.isSmall()
                                   ? (key.bits >> 1) / kLeafEntries
                                   : key.payload() / kLeafEntries + key.symbol() * 0x9e3779b1ULL;
  return isBag(collection) ? digits << kDigitBits | key.symbol() % kWidth : digits;
}

KILN_INLINE Term findInLeaf(Node* leaf, Term key) {
  const Term* entry = leaf->children();
  const Term* const end = entry + leaf->arity;
  do {
    if (entry[0].is(key)) return entry[1];
    entry += 2;
  } while (entry != end);
  return kAbsent;
}

Term findSlowly(Term part, Term key) noexcept;

/// The key's value, borrowed, or `kAbsent`.
KILN_INLINE Term find(Term part, Term key) {
  if (!part.isNode()) return kAbsent;
  if (part.node()->arity == kBranchArity || key.isNode()) return findSlowly(part, key);
  return findInLeaf(part.node(), key);
}

/// Where the value of an immediate key may be overwritten: null if the key is a node, or is not
/// there, or if the way to it is shared.
KILN_INLINE Term* placeOfImmediate(Term part, Term key) {
  if (key.isNode()) return nullptr;
  for (std::uint64_t digits = digitsOf(key, symbols::kMap); isUnshared(part);
       digits >>= kDigitBits) {
    Node* node = part.countedNode();
    node->hash = 0;
    if (node->arity == kBranchArity) {
      part = node->children()[digits % kWidth];
      continue;
    }
    for (unsigned index = 0; index < node->arity; index += 2) {
      if (node->children()[index].is(key)) return &node->children()[index + 1];
    }
    break;
  }
  return nullptr;
}

/// Consumes all three. Sets `replaced` if the key was there.
Term insert(Term root, Term key, Term value, bool& replaced);
inline Term insert(Term root, Term key, Term value) {
  bool replaced = false;
  return insert(root, key, value, replaced);
}
/// Consumes the root.
Term erase(Term root, Term key);
/// Changes a multiplicity, which must not fall below 0. Consumes the root and the key.
Term add(Term root, Term key, std::int64_t change);

/// Makes a trie of entries with distinct keys, which it consumes.
Term build(SymbolId symbol, Entry* entries, std::size_t count);

/// A place among the leaves is their digits, first digit highest.
constexpr std::uint64_t kEndOfLeaves = std::uint64_t{1} << (kMaxDepth * kDigitBits);

struct LeafFilter {
  SymbolId head = symbols::kAbsent;  ///< Bags: skip parts that have no element with this head.
  bool repeated = false;             ///< Bags: skip parts that hold no element twice.
};

struct FoundLeaf {
  Term leaf;  ///< `kAbsent` when none is left.
  std::uint64_t next;
};

/// The first leaf under a branch at or after a place. It needs no stack, so a scan is three words.
FoundLeaf nextLeaf(Term branch, std::uint64_t place, LeafFilter filter) noexcept;

template <typename Visit>
void forEach(Term part, Visit&& visit) {
  if (isBranch(part)) {
    for (unsigned digit = 0; digit < kWidth; ++digit) forEach(part[digit], visit);
    return;
  }
  for (unsigned index = 0; index < part.arity(); index += 2) visit(part[index], part[index + 1]);
}

}  // namespace kiln::trie
