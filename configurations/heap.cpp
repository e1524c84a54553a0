#include "configurations/heap.hpp"

#include <algorithm>
#include <bit>
#include <boost/unordered/unordered_flat_map.hpp>

#include "rewriter/collections/collections.hpp"
#include "rewriter/collections/trie.hpp"

namespace kiln {
namespace {

/// A set of numbers, a bit each. Names made, and nodes allocated, at about one time are mostly
/// reached at about one time, and here they share a word.
class SparseBits {
 public:
  bool contains(std::uint64_t number) const {
    const auto found = words_.find(number / kBits);
    return found != words_.end() && (found->second & bitOf(number)) != 0;
  }
  /// Returns whether it is new.
  bool insert(std::uint64_t number) {
    std::uint64_t& word = words_[number / kBits];
    const bool isNew = (word & bitOf(number)) == 0;
    word |= bitOf(number);
    return isNew;
  }

 private:
  static constexpr unsigned kBits = 64;
  static std::uint64_t bitOf(std::uint64_t number) { return std::uint64_t{1} << (number % kBits); }

  boost::unordered_flat_map<std::uint64_t, std::uint64_t> words_;
};

/// Finds the names that can be reached. A node with one reference cannot be met twice, so only
/// shared nodes are remembered.
class Marker {
 public:
  Marker(const Signature& signature, std::vector<Term> heaps)
      : heaps_(std::move(heaps)), namesKeys_(signature.symbols().size()) {
    std::vector<Term> fixedRoots;
    for (const Term heap : heaps_) {
      trie::forEach(heap, [&](Term key, Term value) {
        if (signature[key.symbol()].kind == SymbolKind::Name) {
          namesKeys_[key.symbol()] = 1;
        } else {
          // Nothing stops a rule from adding a key that is no name; any rule could make it again.
          fixedRoots.insert(fixedRoots.end(), {key, value});
        }
      });
    }
    for (const Term root : fixedRoots) markFrom(root);
  }

  void markFrom(Term root) {
    reach(root);
    while (!pending_.empty()) {
      const Term term = pending_.back();
      pending_.pop_back();
      ++visited_;
      if (term.isAtom()) {
        for (const Term heap : heaps_) reach(trie::find(heap, term));
      } else {
        for (unsigned child = 0; child < term.arity(); ++child) reach(term[child]);
      }
    }
  }

  bool keeps(Term key) const { return !mayBeKey(key) || names_.contains(numberOf(key)); }
  std::size_t visited() const { return visited_; }

 private:
  bool mayBeKey(Term term) const { return term.isAtom() && namesKeys_[term.symbol()] != 0; }

  static std::uint64_t numberOf(Term name) { return std::rotr(name.bits, Term::kPayloadShift); }

  void reach(Term term) {
    const bool isNew = term.isCounted()
                           ? isUnshared(term) || nodes_.insert(term.bits / sizeof(Node))
                           : mayBeKey(term) && names_.insert(numberOf(term));
    if (isNew) pending_.push_back(term);
  }

  std::vector<Term> heaps_;
  /// By symbol. Names of a sort that keys no entry need not be looked up or remembered.
  std::vector<std::uint8_t> namesKeys_;
  std::vector<Term> pending_;
  SparseBits names_;
  SparseBits nodes_;
  std::size_t visited_ = 0;
};

}  // namespace

std::size_t collectHeaps(const CellLayout& layout, Machine& machine) {
  const std::vector<SlotId> heapSlots = layout.heapSlots();
  if (heapSlots.empty()) return 0;
  std::vector<Term> heaps;
  for (const SlotId slot : heapSlots) heaps.push_back(machine.slot(slot));

  Marker marker(machine.engine().signature(), heaps);
  const std::span<const Term> slots = machine.slots();
  for (SlotId slot = 0; slot < slots.size(); ++slot) {
    if (std::ranges::find(heapSlots, slot) == heapSlots.end()) marker.markFrom(slots[slot]);
  }
  for (const SlotId slot : heapSlots) {
    if (!machine.slot(slot).isNode()) continue;
    machine.setSlot(slot, maps::filter(machine.takeSlot(slot),
                                       [&](Entry entry) { return marker.keeps(entry.key); }));
  }
  return marker.visited();
}

}  // namespace kiln
