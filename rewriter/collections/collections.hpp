// Map, Set, List and K sequences, for code that is not hot. All are persistent, and change in
// place when given their only reference.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "rewriter/term/owned.hpp"

namespace kiln {

struct Entry {
  Term key;
  Term value;  ///< In a set, 1. In a bag, the multiplicity.
};

namespace maps {
std::size_t size(Term map);
/// The value, borrowed, or `kAbsent`.
Term find(Term map, Term key);
Owned insert(Owned map, Term key, Term value);
Owned erase(Owned map, Term key);
/// Borrowed, in an order that depends only on the keys.
std::vector<Entry> entries(Term map);
/// Drops the entries that `keep` refuses, in one pass.
Owned filter(Owned map, const std::function<bool(Entry)>& keep);
}  // namespace maps

namespace sets {
std::size_t size(Term set);
bool contains(Term set, Term element);
Owned insert(Owned set, Term element);
Owned erase(Owned set, Term element);
std::vector<Term> elements(Term set);
}  // namespace sets

namespace lists {
std::size_t size(Term list);
/// Borrowed. Here and below, an index must be within the list.
Term at(Term list, std::size_t index);
Owned set(Owned list, std::size_t index, Term element);
Owned pushFront(Owned list, Term element);
Owned pushBack(Owned list, Term element);
Owned concat(Owned front, Owned back);
/// Without the first `front` and the last `back` elements.
Owned trim(Owned list, std::size_t front, std::size_t back);
Owned of(std::span<const Term> elements);
std::vector<Term> elements(Term list);
}  // namespace lists

/// A K sequence is `kEmptyK`, or one item as itself, or a `kSequence` node.
namespace sequences {
/// Joins items, or whole sequences.
Owned of(std::span<const Term> parts);
std::vector<Term> items(Term sequence);
}  // namespace sequences

}  // namespace kiln
