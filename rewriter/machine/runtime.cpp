#include "rewriter/machine/runtime.hpp"

#include <optional>

#include "rewriter/collections/collections.hpp"
#include "rewriter/machine/undefined.hpp"
#include "rewriter/term/blob.hpp"

namespace kiln::runtime {
namespace {

/// A negative index counts from the end.
std::optional<std::size_t> positionIn(Term list, Term index) {
  if (!index.isSmall()) return std::nullopt;
  const std::size_t size = deque::size(list);
  const std::size_t position = index.smallValue() + (index.smallValue() < 0 ? size : 0);
  return position < size ? std::optional(position) : std::nullopt;
}

/// Adds the entries of the smaller table to the larger. Consumes both.
template <typename Add>
Term joinTables(Term left, Term right, Add add) {
  if (trie::size(left) < trie::size(right)) std::swap(left, right);
  trie::forEach(right, [&](Term key, Term value) { left = add(left, retain(key), retain(value)); });
  release(right);
  return left;
}

}  // namespace

Term appendText(Term text, Term suffix) {
  if (!isBlob(text) || !isBlob(suffix)) {
    throw UndefinedRoutine("an operand is not a text", "STRING.concat", {text, suffix});
  }
  return appendToBlob(Owned::adopt(text), blobBytes(suffix)).take();
}

Term sequenceToList(Term items) { return lists::of(sequences::items(items)).take(); }

Term listToSequence(Term list) { return sequences::of(lists::elements(list)).take(); }

Term orderedPair(Term symbol, Term left, Term right) {
  if (compare(right, left) < 0) std::swap(left, right);
  Node* node = allocate(symbol.symbol(), 2);
  node->children()[0] = left;
  node->children()[1] = right;
  return Term::counted(node);
}

void missingKey(Term map, Term key) {
  throw UndefinedRoutine("the map has no such key", "MAP.lookup", {map, key});
}

Term mapUpdate(Term map, Term key, Term value) {
  if (Term* place = trie::placeOfImmediate(map, key)) {
    release(std::exchange(*place, value));
    return map;
  }
  return trie::insert(map, key, value);
}

Term mapAdd(Term map, Term key, Term value) {
  const Owned kept(key);
  bool replaced = false;
  map = trie::insert(map, key, value, replaced);
  if (replaced) {
    throw UndefinedRoutine("the map has this key already", "MAP.element", {kept, value});
  }
  return map;
}

Term mapJoin(Term left, Term right) { return joinTables(left, right, mapAdd); }

Term setJoin(Term left, Term right) {
  return joinTables(left, right, [](Term set, Term key, Term) { return setInsert(set, key); });
}

Term setDifference(Term set, Term unwanted) {
  if (trie::size(unwanted) <= trie::size(set)) {
    trie::forEach(unwanted, [&](Term element, Term) { set = trie::erase(set, element); });
    return set;
  }
  const Owned whole(set);
  trie::forEach(whole, [&](Term element, Term) {
    if (hasKey(element, unwanted)) set = trie::erase(set, element);
  });
  return set;
}

Term listGet(Term list, Term index) {
  if (const auto position = positionIn(list, index)) return retain(deque::at(list, *position));
  throw UndefinedRoutine("the index is out of range", "LIST.get", {list, index});
}

Term listUpdate(Term list, Term index, Term element) {
  if (const auto position = positionIn(list, index)) return deque::set(list, *position, element);
  throw UndefinedRoutine("the index is out of range", "LIST.update", {list, index, element});
}

}  // namespace kiln::runtime
