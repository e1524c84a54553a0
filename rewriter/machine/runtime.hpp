// The routines of match/routines.hpp, and the bodies of the instructions that both back ends share.
// Generated C++ includes this header.
#pragma once

#include "rewriter/collections/axioms.hpp"
#include "rewriter/collections/sequence.hpp"
#include "rewriter/machine/arithmetic.hpp"
#include "rewriter/machine/context.hpp"

namespace kiln::runtime {

using sequence::append;
using sequence::head;
using sequence::push;
using sequence::split;
using sequence::tail;
using trie::find;

KILN_INLINE void retainTerm(Term term) { retain(term); }
KILN_INLINE void releaseTerm(Term term) { release(term); }
KILN_INLINE bool same(Term left, Term right) { return equal(left, right); }
KILN_INLINE Term fingerprint(Term term) { return Term::small(hashOf(term)); }
KILN_INLINE Term childAt(Term node, Term index) { return node[index.smallValue()]; }
KILN_INLINE Term sizeTerm(std::size_t size) { return Term::small(static_cast<std::int64_t>(size)); }

KILN_INLINE Term freshName(Context& context, Term first) {
  return {first.bits | context.nextName++ << Term::kPayloadShift};
}

KILN_INLINE bool admits(Context& context, Term priority) {
  return priority.smallValue() <= context.bestPriority;
}

KILN_INLINE void locate(Context& context, Term term) {
  if (term.isNode() && term.node()->origin != 0) context.origin = term.node()->origin;
}

/// A constant has no room for an origin, so the link that holds an item keeps one for it.
KILN_INLINE Term pushLocated(Context& context, Term item, Term rest) {
  if (rest.is(kEmptyK)) return item;
  const Term linked = sequence::link(item, rest);
  linked.countedNode()->origin = context.origin;
  return linked;
}

KILN_INLINE Term descend(Context& context) {
  ++context.nesting;
  return Term::small(context.origin);
}

KILN_INLINE void ascend(Context& context, Term origin) {
  --context.nesting;
  context.origin = origin.smallValue();
}

KILN_INLINE bool seesAll(const Context& context) { return context.nesting == 0; }

KILN_INLINE bool seesItems(const Context& context, Term items, Term count) {
  if (seesAll(context)) return true;
  std::int64_t seen = 0;
  for (; seen < count.smallValue() && !items.is(kEmptyK); items = tail(items)) ++seen;
  return seen == count.smallValue();
}

/// `left ~> waiting ~> rest`, after a nested run that gave no result; or `kAbsent`, when that must
/// wait for the outermost caller, which gets `kAbsent` as its `left`.
Term rejoin(Context& context, Term left, Term waiting, Term rest);

Term appendText(Term text, Term suffix);
Term sequenceToList(Term items);
Term listToSequence(Term list);
Term orderedPair(Term symbol, Term left, Term right);

[[noreturn, gnu::cold]] void missingKey(Term map, Term key);
KILN_INLINE Term tableSize(Term table) { return sizeTerm(trie::size(table)); }
KILN_INLINE bool hasKey(Term key, Term table) { return !find(table, key).is(kAbsent); }
KILN_INLINE Term tableErase(Term table, Term key) { return trie::erase(table, key); }

KILN_INLINE Term mapLookup(Term map, Term key) {
  const Term value = find(map, key);
  if (value.is(kAbsent)) missingKey(map, key);
  return retain(value);
}

KILN_INLINE Term mapLookupOr(Term map, Term key, Term fallback) {
  const Term value = find(map, key);
  return retain(value.is(kAbsent) ? fallback : value);
}

Term mapUpdate(Term map, Term key, Term value);
/// Undefined where the key is there already.
Term mapAdd(Term map, Term key, Term value);
Term mapJoin(Term left, Term right);

KILN_INLINE Term setInsert(Term set, Term element) {
  return trie::insert(set, element, Term::small(1));
}
Term setJoin(Term left, Term right);
Term setDifference(Term set, Term unwanted);

KILN_INLINE Term listSize(Term list) { return sizeTerm(deque::size(list)); }
Term listGet(Term list, Term index);
Term listUpdate(Term list, Term index, Term element);
KILN_INLINE Term listPushFront(Term element, Term list) { return deque::pushFront(list, element); }
KILN_INLINE Term listPushBack(Term list, Term element) { return deque::pushBack(list, element); }

KILN_INLINE Term wordSize(Term shape, Term word) { return sizeTerm(word::size({shape}, word)); }
KILN_INLINE Term wordAt(Term shape, Term word, Term index) {
  return word::at({shape}, word, index.smallValue());
}
KILN_INLINE Term wordJoin(Term shape, Term front, Term back) {
  return word::join({shape}, front, back);
}
KILN_INLINE Term wordTrim(Term shape, Term word, Term front, Term back) {
  return word::trim({shape}, word, front.smallValue(), back.smallValue());
}

KILN_INLINE Term bagCount(Term shape, Term bag, Term element) {
  return Term::small(bag::count({shape}, bag, element));
}
KILN_INLINE bool bagExceeds(Term shape, Term bag, Term size) {
  return bag::exceeds({shape}, bag, size.smallValue());
}
KILN_INLINE Term bagJoin(Term shape, Term left, Term right) {
  return bag::join({shape}, left, right);
}
KILN_INLINE Term bagRemove(Term shape, Term bag, Term element, Term copies) {
  return bag::remove({shape}, bag, element, copies.smallValue());
}
KILN_INLINE Term bagSubtract(Term shape, Term whole, Term part) {
  return bag::subtract({shape}, whole, part);
}
KILN_INLINE Term bagParts(Term shape, Term bag) {
  return Term::small(bag::countParts({shape}, bag));
}
KILN_INLINE Term bagPart(Term shape, Term bag, Term number) {
  return bag::part({shape}, bag, number.smallValue());
}

/// `Op::JumpIfAtom`.
KILN_INLINE bool isAtomOf(Term term, SymbolId symbol) {
  return term.bits % (1U << Term::kPayloadShift) == Term::atom(symbol).bits;
}

/// `Op::Open`. The children of a pinned node are not counted, so it needs nothing.
KILN_INLINE void open(Term term, unsigned arity, std::uint64_t kept) {
  if (!term.isCounted()) return;
  Node* node = term.countedNode();
  if (node->count == 1) {
#pragma GCC unroll 4
    for (unsigned index = 0; index < arity; ++index) {
      if ((kept >> index & 1) == 0) release(node->children()[index]);
    }
    freeShell(node, arity);
  } else {
    --node->count;
#pragma GCC unroll 4
    for (unsigned index = 0; index < arity; ++index) {
      if ((kept >> index & 1) != 0) retain(node->children()[index]);
    }
  }
}

/// `Op::Plug`. A hole is the address of a child, kept in a register.
KILN_INLINE void plug(Term hole, Term value) { *reinterpret_cast<Term*>(hole.bits) = value; }

/// `Op::Chain`.
KILN_INLINE void chain(Term& first, Term& hole, Term node, unsigned index) {
  if (hole.is(kAbsent)) {
    first = node;
  } else {
    plug(hole, node);
  }
  hole.bits = reinterpret_cast<std::uint64_t>(node.countedNode()->children() + index);
}

/// `Op::Fire`.
KILN_INLINE bool fire(Context& context, std::uint32_t step) {
  if (--context.fuel >= context.floors[step]) [[likely]] {
    return true;
  }
  ++context.fuel;
  context.refused = step;
  return false;
}

/// `Op::Scan`. The cursor is a leaf, an index within it, and the place of the next leaf.
KILN_INLINE bool scan(Shape shape, trie::LeafFilter filter, Term table, Term& key, Term& value,
                      Term& leaf, Term& index, Term& place) {
  if (leaf.is(kAbsent)) {
    leaf = kEmptyK;
    index.bits = 0;
    place.bits = trie::kEndOfLeaves;
    if (!shape.isFull(table)) {
      key = table;
      value = Term::small(1);
      return shape.isLone(table);
    }
    if (!trie::isBranch(table)) {
      leaf = table;
    } else if (!filter.repeated || table[trie::kWidth].smallValue() >= trie::kRepeated) {
      place.bits = 0;
    }
  }
  while (true) {
    while (index.bits < leaf.arity()) {
      key = leaf[index.bits];
      value = leaf[index.bits + 1];
      index.bits += 2;
      if (!filter.repeated || !value.is(Term::small(1))) return true;
    }
    if (place.bits >= trie::kEndOfLeaves) return false;
    const trie::FoundLeaf found = trie::nextLeaf(table, place.bits, filter);
    if (!found.leaf.isNode()) return false;
    leaf = found.leaf;
    index.bits = 0;
    place.bits = found.next;
  }
}

}  // namespace kiln::runtime
