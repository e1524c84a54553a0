#include "rewriter/collections/collections.hpp"

#include "rewriter/collections/deque.hpp"
#include "rewriter/collections/sequence.hpp"
#include "rewriter/collections/trie.hpp"

namespace kiln {

namespace maps {

std::size_t size(Term map) { return trie::size(map); }
Term find(Term map, Term key) { return trie::find(map, key); }

Owned insert(Owned map, Term key, Term value) {
  return Owned::adopt(trie::insert(map.take(), retain(key), retain(value)));
}

Owned erase(Owned map, Term key) { return Owned::adopt(trie::erase(map.take(), key)); }

std::vector<Entry> entries(Term map) {
  std::vector<Entry> all;
  all.reserve(size(map));
  trie::forEach(map, [&](Term key, Term value) { all.push_back({key, value}); });
  return all;
}

}  // namespace maps

namespace sets {

std::size_t size(Term set) { return trie::size(set); }
bool contains(Term set, Term element) { return !trie::find(set, element).is(kAbsent); }

Owned insert(Owned set, Term element) {
  return maps::insert(std::move(set), element, Term::small(1));
}

Owned erase(Owned set, Term element) { return maps::erase(std::move(set), element); }

std::vector<Term> elements(Term set) {
  std::vector<Term> all;
  all.reserve(size(set));
  trie::forEach(set, [&](Term element, Term) { all.push_back(element); });
  return all;
}

}  // namespace sets

namespace lists {

std::size_t size(Term list) { return deque::size(list); }
Term at(Term list, std::size_t index) { return deque::at(list, index); }

Owned set(Owned list, std::size_t index, Term element) {
  return Owned::adopt(deque::set(list.take(), index, retain(element)));
}

Owned pushFront(Owned list, Term element) {
  return Owned::adopt(deque::pushFront(list.take(), retain(element)));
}

Owned pushBack(Owned list, Term element) {
  return Owned::adopt(deque::pushBack(list.take(), retain(element)));
}

Owned concat(Owned front, Owned back) {
  return Owned::adopt(deque::concat(front.take(), back.take()));
}

Owned trim(Owned list, std::size_t front, std::size_t back) {
  return Owned::adopt(deque::trim(list.take(), front, back));
}

Owned of(std::span<const Term> elements) {
  return Owned::adopt(deque::build(symbols::kList, elements.data(), elements.size()));
}

std::vector<Term> elements(Term list) {
  std::vector<Term> all(size(list));
  deque::copyOut(list, all.data());
  return all;
}

}  // namespace lists

namespace sequences {

Owned of(std::span<const Term> parts) {
  Term joined = kEmptyK;
  for (std::size_t index = parts.size(); index-- > 0;) {
    joined = sequence::append(retain(parts[index]), joined);
  }
  return Owned::adopt(joined);
}

std::vector<Term> items(Term sequence) {
  std::vector<Term> all;
  for (; !sequence.is(kEmptyK); sequence = sequence::tail(sequence)) {
    all.push_back(sequence::head(sequence));
  }
  return all;
}

}  // namespace sequences

}  // namespace kiln
