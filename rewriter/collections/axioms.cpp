#include "rewriter/collections/axioms.hpp"

#include <utility>
#include <vector>

#include "rewriter/collections/collections.hpp"

namespace kiln {

namespace bag {
namespace {

/// The term as a trie, whatever its size. Consumes it.
Term open(Shape shape, Term bag) {
  if (shape.isFull(bag)) return bag;
  const Term empty = Term::atom(shape.symbol());
  return shape.isLone(bag) ? trie::add(empty, bag, 1) : empty;
}

/// The canonical term of a trie, which it consumes.
Term close(Shape shape, Term entries) {
  if (!shape.collapses()) return entries;
  if (!entries.isNode()) return shape.unit();
  if (entries.arity() != 2 || !entries[1].is(Term::small(1))) return entries;
  const Term element = retain(entries[0]);
  release(entries);
  return element;
}

/// A map's entry is there once, whatever its value.
std::int64_t copiesOf(Shape shape, Term value) {
  return shape.collapses() ? value.smallValue() : 1;
}

}  // namespace

bool exceeds(Shape shape, Term bag, std::int64_t elements) {
  if (!shape.isFull(bag)) return (shape.isLone(bag) ? 1 : 0) > elements;
  if (static_cast<std::int64_t>(trie::size(bag)) > elements) return true;
  trie::forEach(bag, [&](Term, Term value) { elements -= copiesOf(shape, value); });
  return elements < 0;
}

Term join(Shape shape, Term left, Term right) {
  if (left.is(shape.unit())) return right;
  if (right.is(shape.unit())) return left;
  if (!shape.isFull(right)) return trie::add(open(shape, left), right, 1);
  if (!shape.isFull(left)) return trie::add(right, left, 1);
  if (trie::size(left) < trie::size(right)) std::swap(left, right);
  trie::forEach(right, [&](Term element, Term copies) {
    left = trie::add(left, retain(element), copies.smallValue());
  });
  release(right);
  return left;
}

Term remove(Shape shape, Term bag, Term element, std::int64_t copies) {
  if (shape.isFull(bag)) return close(shape, trie::add(bag, retain(element), -copies));
  release(bag);
  return shape.unit();
}

Term subtract(Shape shape, Term whole, Term part) {
  Owned rest = Owned::adopt(open(shape, retain(whole)));
  const Owned taken = Owned::adopt(open(shape, retain(part)));
  bool holds = true;
  trie::forEach(taken, [&](Term key, Term value) {
    const Term there = trie::find(rest, key);
    holds = holds && !there.is(kAbsent) &&
            (shape.collapses() ? there.smallValue() >= value.smallValue() : equal(there, value));
    if (!holds) return;
    rest = Owned::adopt(shape.collapses() ? trie::add(rest.take(), retain(key), -value.smallValue())
                                          : trie::erase(rest.take(), key));
  });
  return holds ? close(shape, rest.take()) : kAbsent;
}

std::int64_t countParts(Shape shape, Term bag) {
  if (!shape.isFull(bag)) return shape.isLone(bag) ? 2 : 1;
  std::int64_t parts = 1;
  trie::forEach(bag, [&](Term, Term value) {
    const std::int64_t choices = copiesOf(shape, value) + 1;
    parts = parts > Term::kSmallMax / choices ? Term::kSmallMax : parts * choices;
  });
  return parts;
}

Term part(Shape shape, Term bag, std::int64_t number) {
  const Owned whole = Owned::adopt(open(shape, retain(bag)));
  std::vector<Entry> chosen;
  trie::forEach(whole, [&](Term key, Term value) {
    const std::int64_t choices = copiesOf(shape, value) + 1;
    const std::int64_t copies = number % choices;
    number /= choices;
    if (copies == 0) return;
    chosen.push_back({retain(key), shape.collapses() ? Term::small(copies) : retain(value)});
  });
  return close(shape, trie::build(shape.symbol(), chosen.data(), chosen.size()));
}

}  // namespace bag

namespace word {

Term join(Shape shape, Term front, Term back) {
  if (!shape.collapses()) return deque::concat(front, back);
  if (front.is(shape.unit())) return back;
  if (back.is(shape.unit())) return front;
  if (!shape.isFull(front)) {
    if (!shape.isFull(back)) back = deque::pushBack(Term::atom(shape.symbol()), back);
    return deque::pushFront(back, front);
  }
  return shape.isFull(back) ? deque::concat(front, back) : deque::pushBack(front, back);
}

Term trim(Shape shape, Term word, std::size_t front, std::size_t back) {
  const std::size_t kept = size(shape, word) - front - back;
  if (!shape.collapses() || kept > 1) return deque::trim(word, front, back);
  const Term rest =
      kept == 0 ? shape.unit() : retain(at(shape, word, static_cast<std::int64_t>(front)));
  release(word);
  return rest;
}

}  // namespace word

}  // namespace kiln
