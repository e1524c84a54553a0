#include "rewriter/collections/trie.hpp"

#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>
#include <numeric>
#include <span>
#include <utility>

#include "rewriter/collections/collections.hpp"
#include "rewriter/collections/flat.hpp"

namespace kiln::trie {
namespace {

std::int64_t tallyOf(SymbolId symbol, Term value) {
  if (value.is(kAbsent)) return 0;
  return isBag(symbol) && !value.is(Term::small(1)) ? 1 + kRepeated : 1;
}

/// Small bags are copied and compared whole more often than they are searched, and their first
/// digit often tells nothing, so near its root a bag has leaves of twice the usual size.
unsigned leafEntries(SymbolId symbol, unsigned depth) {
  return isBag(symbol) && depth < 2 ? 2 * kLeafEntries : kLeafEntries;
}

KILN_INLINE unsigned digitAt(Term key, SymbolId symbol, unsigned depth) {
  return (digitsOf(key, symbol) >> (depth * kDigitBits)) % kWidth;
}

/// `compare`'s order, which the words or the known hashes of distinct keys nearly always decide.
KILN_INLINE bool precedes(Term left, Term right) {
  if (!left.isNode()) return right.isNode() || left.bits < right.bits;
  if (!right.isNode()) return false;
  const std::uint32_t leftHash = left.node()->hash;
  const std::uint32_t rightHash = right.node()->hash;
  return leftHash != rightHash ? leftHash < rightHash : compare(left, right) < 0;
}

/// The entries are few and often in order already, so each is inserted from the end.
Term buildLeaf(SymbolId symbol, std::span<const Entry> entries) {
  if (entries.empty()) return Term::atom(symbol);
  Node* leaf = allocate(symbol, entries.size() * 2);
  Term* const first = leaf->children();
  Term* end = first;
  for (const Entry entry : entries) {
    hashOf(entry.key);
    Term* place = std::exchange(end, end + 2);
    for (; place != first && precedes(entry.key, place[-2]); place -= 2) {
      place[0] = place[-2];
      place[1] = place[-1];
    }
    place[0] = entry.key;
    place[1] = entry.value;
  }
  return Term::counted(leaf);
}

/// Deals the entries out by digit, into `spare`; the level below deals them back.
Term buildAt(SymbolId symbol, std::span<Entry> entries, Entry* spare, unsigned depth) {
  if (entries.size() <= leafEntries(symbol, depth) || depth == kMaxDepth)
    return buildLeaf(symbol, entries);
  std::array<std::size_t, kWidth + 1> starts{};
  std::int64_t tally = 0;
  for (const Entry entry : entries) {
    ++starts[digitAt(entry.key, symbol, depth) + 1];
    tally += tallyOf(symbol, entry.value);
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const Entry entry : entries) spare[starts[digitAt(entry.key, symbol, depth)]++] = entry;

  Node* branch = allocate(symbol, kBranchArity);
  std::size_t begin = 0;
  for (unsigned digit = 0; digit < kWidth; begin = starts[digit++]) {
    const std::span part(spare + begin, starts[digit] - begin);
    branch->children()[digit] =
        part.empty() ? Term::atom(symbol) : buildAt(symbol, part, &entries[begin], depth + 1);
  }
  branch->children()[kWidth] = Term::small(tally);
  return Term::counted(branch);
}

/// Gives a part of at most one entry more than a leaf's the shape that its size calls for.
Term reshape(Term part, unsigned depth) {
  constexpr std::size_t kMost = 2 * kLeafEntries + 1;
  std::array<Entry, 2 * kMost> entries;  // NOLINT(*-member-init): filled to `count`
  std::size_t count = 0;
  forEach(part, [&](Term key, Term value) { entries[count++] = {retain(key), retain(value)}; });
  const SymbolId symbol = part.symbol();
  release(part);
  return buildAt(symbol, std::span(entries).first(count), &entries[kMost], depth);
}

struct Position {
  unsigned index;
  bool found;
};

KILN_INLINE Position locate(Term leaf, Term key) {
  const unsigned arity = leaf.arity();
  unsigned index = 0;
  if (!key.isNode()) {
    while (index < arity && !leaf[index].isNode() && leaf[index].bits < key.bits) index += 2;
    return {index, index < arity && leaf[index].is(key)};
  }
  if (arity != 0 && leaf[0].is(key)) return {0, true};
  const std::uint32_t hash = hashOf(key);
  // Each key's hash is in its own node, so a search by halves saves cache misses. Which half comes
  // next cannot be predicted, so it is computed.
  while (index < arity && !leaf[index].isNode()) index += 2;
  for (unsigned count = (arity - index) / 2; count != 0; count /= 2) {
    const unsigned passed = 2 * ((count + 1) / 2);
    index += passed & -static_cast<unsigned>(leaf[index + passed - 2].node()->hash < hash);
  }
  for (; index < arity; index += 2) {
    const Term other = leaf[index];
    if (other.node()->hash > hash) break;
    if (equal(other, key)) return {index, true};
    if (compare(other, key) > 0) break;
  }
  return {index, false};
}

/// Makes the way to a key writable and changes its entry. `change` borrows the old value and gives
/// the new; either may be `kAbsent`. Consumes the root and the key.
template <typename Change>
KILN_INLINE Term modify(Term root, Term key, Change change) {
  const SymbolId symbol = root.symbol();
  std::array<Term*, kMaxDepth> branches;  // NOLINT(*-member-init): filled up to `depth`
  unsigned depth = 0;
  Term* place = &root;
  if (isBranch(root)) {
    for (std::uint64_t digits = digitsOf(key, symbol); isBranch(*place); digits >>= kDigitBits) {
      Node* branch = writable(*place);
      *place = Term::counted(branch);
      branches[depth++] = place;
      place = &branch->children()[digits % kWidth];
    }
  }

  const auto [index, found] = locate(*place, key);
  std::int64_t tally = 0;
  if (found) {
    const Term old = (*place)[index + 1];
    const Term value = change(old);
    tally = tallyOf(symbol, value) - tallyOf(symbol, old);
    if (value.is(kAbsent)) {
      *place = flat::erase<2>(*place, index);
    } else {
      *place = Term::counted(writable(*place));
      release(std::exchange(place->countedNode()->children()[index + 1], value));
    }
    release(key);
  } else if (const Term value = change(kAbsent); !value.is(kAbsent)) {
    tally = tallyOf(symbol, value);
    *place = flat::insert<2>(*place, index, {key, value});
    if (place->arity() > 2 * leafEntries(symbol, depth) && depth < kMaxDepth) {
      *place = reshape(*place, depth);
    }
  } else {
    release(key);
  }

  for (unsigned level = 0; level < depth && tally != 0; ++level) {
    Term& stored = branches[level]->countedNode()->children()[kWidth];
    stored = Term::small(stored.smallValue() + tally);
    if (size(*branches[level]) <= leafEntries(symbol, level)) {
      *branches[level] = reshape(*branches[level], level);
      break;
    }
  }
  return root;
}

FoundLeaf nextLeafAt(Term branch, std::uint64_t place, LeafFilter filter, unsigned depth) {
  const unsigned shift = (kMaxDepth - 1 - depth) * kDigitBits;
  unsigned digit = (place >> shift) % kWidth;
  unsigned end = kWidth;
  if (depth == 0 && filter.head != symbols::kAbsent) {
    end = filter.head % kWidth + 1;
    if (digit < end - 1) {
      digit = end - 1;
      place = std::uint64_t{digit} << shift;
    }
  }
  for (; digit < end; ++digit) {
    const Term part = branch[digit];
    const std::uint64_t next = ((place >> shift) + 1) << shift;
    if (isBranch(part)) {
      if (!filter.repeated || part[kWidth].smallValue() >= kRepeated) {
        const FoundLeaf found = nextLeafAt(part, place, filter, depth + 1);
        if (found.leaf.isNode()) return found;
      }
    } else if (part.isNode()) {
      return {part, next};
    }
    place = next;
  }
  return {kAbsent, kEndOfLeaves};
}

using Keep = std::function<bool(Entry)>;

Term filterLeaf(Term leaf, const Keep& keep) {
  boost::container::small_vector<Entry, kLeafEntries> kept;
  forEach(leaf, [&](Term key, Term value) {
    if (keep({key, value})) kept.push_back({key, value});
  });
  if (kept.size() == size(leaf)) return leaf;
  for (const Entry entry : kept) {
    retain(entry.key);
    retain(entry.value);
  }
  const SymbolId symbol = leaf.symbol();
  release(leaf);
  return buildLeaf(symbol, {kept.data(), kept.size()});
}

Term filterAt(Term part, const Keep& keep, unsigned depth) {
  if (!isBranch(part)) return filterLeaf(part, keep);
  Node* branch = writable(part);
  std::size_t entries = 0;
  for (Term& child : std::span(branch->children(), kWidth)) {
    if (child.isNode()) child = filterAt(child, keep, depth + 1);
    entries += size(child);
  }
  branch->children()[kWidth] = Term::small(static_cast<std::int64_t>(entries));
  part = Term::counted(branch);
  return entries <= kLeafEntries ? reshape(part, depth) : part;
}

}  // namespace

Term findSlowly(Term part, Term key) noexcept {
  if (isBranch(part)) {
    std::uint64_t digits = digitsOf(key, part.node()->symbol);
    do {
      part = part[digits % kWidth];
      digits >>= kDigitBits;
      if (!part.isNode()) return kAbsent;
    } while (part.node()->arity == kBranchArity);
  }
  if (!key.isNode()) return findInLeaf(part.node(), key);
  const auto [index, found] = locate(part, key);
  return found ? part[index + 1] : kAbsent;
}

Term insert(Term root, Term key, Term value, bool& replaced) {
  return modify(root, key, [&](Term old) {
    replaced = !old.is(kAbsent);
    return value;
  });
}

Term erase(Term root, Term key) {
  return modify(root, retain(key), [](Term) { return kAbsent; });
}

Term add(Term root, Term key, std::int64_t change) {
  return modify(root, key, [change](Term old) {
    const std::int64_t count = (old.is(kAbsent) ? 0 : old.smallValue()) + change;
    return count == 0 ? kAbsent : Term::small(count);
  });
}

Term build(SymbolId symbol, Entry* entries, std::size_t count) {
  boost::container::small_vector<Entry, 64> spare(count, boost::container::default_init);
  return buildAt(symbol, {entries, count}, spare.data(), 0);
}

FoundLeaf nextLeaf(Term branch, std::uint64_t place, LeafFilter filter) noexcept {
  if (place >= kEndOfLeaves) return {kAbsent, kEndOfLeaves};
  return nextLeafAt(branch, place, filter, 0);
}

}  // namespace kiln::trie

namespace kiln::maps {

Owned filter(Owned map, const std::function<bool(Entry)>& keep) {
  return Owned::adopt(trie::filterAt(map.take(), keep, 0));
}

}  // namespace kiln::maps
