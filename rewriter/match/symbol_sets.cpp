#include "rewriter/match/symbol_sets.hpp"

#include <bit>

namespace kiln {
namespace {

bool headsNodes(const Signature& signature, SymbolId id) {
  const Symbol& symbol = signature[id];
  if (symbol.kind == SymbolKind::Constructor) return !symbol.arguments.empty();
  return symbol.kind == SymbolKind::Builtin && id != symbols::kAbsent && id != symbols::kBool &&
         id != symbols::kEmptyK;
}

}  // namespace

SymbolSets::SymbolSets(const Signature& signature)
    : signature_(signature),
      words_(signature.symbols().size() / kBits + 1),
      singletons_(signature.symbols().size(), SetId::Empty) {
  intern(Bits(words_));
  std::vector<SymbolId> nodes;
  for (std::size_t id = 0; id < signature.symbols().size(); ++id) {
    if (headsNodes(signature, id)) nodes.push_back(id);
  }
  nodes_ = of(nodes);
}

SetId SymbolSets::intern(Bits members) {
  const auto [entry, added] = numbers_.try_emplace(std::move(members), SetId(sets_.size()));
  if (added) sets_.push_back(&entry->first);
  return entry->second;
}

SetId SymbolSets::of(std::span<const SymbolId> members) {
  Bits set(words_);
  for (const SymbolId member : members) set[member / kBits] |= std::uint64_t{1} << (member % kBits);
  return intern(std::move(set));
}

SetId SymbolSets::of(SymbolId member) {
  if (singletons_[member] == SetId::Empty) singletons_[member] = of(std::span(&member, 1));
  return singletons_[member];
}

SetId SymbolSets::ofSort(SortId sort) {
  if (const auto found = sorts_.find(sort); found != sorts_.end()) return found->second;
  std::vector<SymbolId> heads;
  for (std::size_t id = symbols::kAbsent + 1; id < signature_.symbols().size(); ++id) {
    const Symbol& symbol = signature_[id];
    if (symbol.kind != SymbolKind::Function && signature_.isSubsort(symbol.sort, sort)) {
      heads.push_back(id);
    }
  }
  return sorts_[sort] = of(heads);
}

SetId SymbolSets::combine(Operation operation, SetId left, SetId right) {
  const std::uint64_t key = (static_cast<std::uint64_t>(left) << 34) +
                            (static_cast<std::uint64_t>(right) << 2) +
                            static_cast<std::uint64_t>(operation);
  if (const auto found = combined_.find(key); found != combined_.end()) return found->second;
  Bits result = bits(left);
  for (std::size_t word = 0; word < words_; ++word) {
    const std::uint64_t other = bits(right)[word];
    result[word] = operation == Operation::Or
                       ? result[word] | other
                       : result[word] & (operation == Operation::And ? other : ~other);
  }
  return combined_[key] = intern(std::move(result));
}

bool SymbolSets::overlap(SetId left, SetId right) const {
  for (std::size_t word = 0; word < words_; ++word) {
    if ((bits(left)[word] & bits(right)[word]) != 0) return true;
  }
  return false;
}

bool SymbolSets::isSubset(SetId part, SetId whole) const {
  for (std::size_t word = 0; word < words_; ++word) {
    if ((bits(part)[word] & ~bits(whole)[word]) != 0) return false;
  }
  return true;
}

std::size_t SymbolSets::size(SetId set) const {
  std::size_t count = 0;
  for (const std::uint64_t word : bits(set)) count += std::popcount(word);
  return count;
}

std::vector<SymbolId> SymbolSets::members(SetId set) const {
  std::vector<SymbolId> found;
  for (std::size_t word = 0; word < words_; ++word) {
    for (std::uint64_t left = bits(set)[word]; left != 0; left &= left - 1) {
      found.push_back(word * kBits + std::countr_zero(left));
    }
  }
  return found;
}

std::vector<SetId> SymbolSets::partition(SetId whole, std::span<const SetId> sets) {
  std::vector<SetId> classes = {whole};
  for (const SetId set : sets) {
    for (std::size_t index = 0, count = classes.size(); index < count; ++index) {
      const SetId part = classes[index];
      if (!overlap(part, set) || isSubset(part, set)) continue;
      classes[index] = subtract(part, set);
      classes.push_back(intersect(part, set));
    }
  }
  return classes;
}

}  // namespace kiln
