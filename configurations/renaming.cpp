#include "configurations/renaming.hpp"

#include <algorithm>

namespace kiln {
namespace {

std::uint64_t combine(std::uint64_t state, std::uint64_t word) {
  return mixBits(state * 31 + word + 1);
}

}  // namespace

void Renaming::restart(std::span<const Term> heaps) {
  heaps_.assign(heaps.begin(), heaps.end());
  if (!order_.empty()) numbers_.clear();
  order_.clear();
  followed_ = 0;
  reached_.clear();
  waitingTables_.clear();
  walker_.restart();
  if (std::exchange(renameVisits_, 0) > kForgetfulVisits) copies_.clear();
}

bool Renaming::hasNamedKey(Term table) {
  bool found = false;
  keyWalker_.restart();
  trie::forEach(table, [&](Term key, Term) { keyWalker_.walk(key, [&](Term) { found = true; }); });
  return found;
}

void Renaming::addRoot(Term root) {
  const auto number = [&](Term name) {
    if (numbers_.try_emplace(name.bits, order_.size()).second) order_.push_back(name);
  };
  const auto postpone = [&](Term table) {
    if (!hasNamedKey(table)) return false;
    waitingTables_.push_back(table);
    return true;
  };
  walker_.walk(root, number, postpone);
}

void Renaming::followHeaps() {
  while (followed_ < order_.size()) {
    const Term name = order_[followed_++];
    for (std::size_t heap = 0; heap < heaps_.size(); ++heap) {
      const Term value = trie::find(heaps_[heap], name);
      if (value.is(kAbsent)) continue;
      reached_.push_back({heap, {name, value}});
      addRoot(value);
    }
  }
}

void Renaming::finish() {
  followHeaps();
  for (std::size_t index = 0; index < waitingTables_.size(); ++index) {
    addTable(waitingTables_[index]);
    followHeaps();
  }
}

// The table's own order depends on the old names, so its entries go by what is known of them now.
// Entries that tie keep that order: the result is still a renaming, if not the only one.
void Renaming::addTable(Term table) {
  std::vector<std::pair<std::uint64_t, Entry>> sorted;
  trie::forEach(table, [&](Term key, Term value) {
    sorted.push_back({combine(hash(key), hash(value)), {key, value}});
  });
  std::ranges::stable_sort(sorted, {}, [](const auto& ranked) { return ranked.first; });
  for (const auto& [rank, entry] : sorted) {
    addRoot(entry.key);
    addRoot(entry.value);
  }
}

std::uint64_t Renaming::hash(Term term) {
  if (std::exchange(hashVisits_, 0) > kForgetfulVisits) hashes_.clear();
  const NamedHash named = namedHash(term);
  return named ? *named : hashOf(term);
}

std::uint64_t Renaming::hashEntries() {
  std::uint64_t state = 0;
  for (const Reached& reached : reached_) state = combine(state, hash(reached.entry.value));
  return state;
}

Renaming::NamedHash Renaming::namedHash(Term term) {
  if (names_.isName(term)) {
    const auto found = numbers_.find(term.bits);
    return combine(term.symbol(), found == numbers_.end() ? 0 : found->second + 1);
  }
  if (!NameTable::mayHoldNames(term)) return std::nullopt;
  if (++hashVisits_ <= kForgetfulVisits) return namedHashOfNode(term);
  checkStack();
  if (const auto found = hashes_.find(term.node()); found != hashes_.end()) return found->second;
  const NamedHash result = namedHashOfNode(term);
  hashes_.emplace(term.node(), result);
  return result;
}

Renaming::NamedHash Renaming::namedHashOfNode(Term node) {
  bool named = false;
  const auto part = [&](Term child) -> std::uint64_t {
    const NamedHash result = namedHash(child);
    named = named || result;
    return result ? *result : hashOf(child);
  };
  std::uint64_t state = node.symbol();
  if (names_.isTable(node)) {
    trie::forEach(node, [&](Term key, Term value) { state += combine(part(key), part(value)); });
  } else if (names_.isUnorderedPair(node)) {
    state += mixBits(part(node[0])) + mixBits(part(node[1]));
  } else {
    for (unsigned index = 0; index < node.arity(); ++index) {
      state = combine(state, part(node[index]));
    }
  }
  return named ? NamedHash(state) : std::nullopt;
}

Owned Renaming::rename(Term term) { return Owned::adopt(renamed(term)); }

Owned Renaming::renameHeap(std::size_t heap) {
  entries_.clear();
  for (const auto& [owner, entry] : reached_) {
    if (owner == heap) entries_.push_back({renamed(entry.key), renamed(entry.value)});
  }
  return Owned::adopt(trie::build(symbols::kMap, entries_.data(), entries_.size()));
}

Term Renaming::renamed(Term term) {
  if (names_.isName(term)) return Term::atom(term.symbol(), numbers_.find(term.bits)->second);
  if (!NameTable::mayHoldNames(term)) return retain(term);
  if (++renameVisits_ <= kForgetfulVisits) return renamedNode(term);
  checkStack();
  if (const auto found = copies_.find(term.node()); found != copies_.end()) {
    return retain(found->second);
  }
  const Term copy = renamedNode(term);
  copies_.emplace(term.node(), Owned(copy));
  return copy;
}

Term Renaming::renamedNode(Term node) {
  if (names_.isTable(node) && hasNamedKey(node)) return renamedTable(node);
  const unsigned arity = node.arity();
  Node* copy = allocate(node.symbol(), arity, node.node()->origin);
  Term* children = copy->children();
  std::fill_n(children, arity, kAbsent);
  Owned result = Owned::adopt(Term::counted(copy));
  bool changed = false;
  for (unsigned index = 0; index < arity; ++index) {
    children[index] = renamed(node[index]);
    changed = changed || !children[index].is(node[index]);
  }
  if (!changed) return retain(node);
  if (names_.isUnorderedPair(node) && compare(children[0], children[1]) > 0) {
    std::swap(children[0], children[1]);
  }
  return result.take();
}

Term Renaming::renamedTable(Term table) {
  std::vector<Entry> entries;
  bool changed = false;
  trie::forEach(table, [&](Term key, Term value) {
    entries.push_back({renamed(key), renamed(value)});
    changed = changed || !entries.back().key.is(key) || !entries.back().value.is(value);
  });
  Owned result = Owned::adopt(trie::build(table.symbol(), entries.data(), entries.size()));
  return changed ? result.take() : retain(table);
}

}  // namespace kiln
