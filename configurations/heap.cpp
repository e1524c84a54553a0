#include "configurations/heap.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>

#include "rewriter/collections/collections.hpp"
#include "rewriter/collections/trie.hpp"

namespace kiln {
namespace {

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

  bool keeps(Term name) const {
    if (!mayBeKey(name)) return true;
    const auto group = names_.find(groupOf(name));
    return group != names_.end() && (group->second & bitOf(name)) != 0;
  }
  std::size_t visited() const { return visited_; }

 private:
  bool mayBeKey(Term term) const { return term.isAtom() && namesKeys_[term.symbol()] != 0; }

  // Names are made in order, so neighbours tend to be alive together, and 64 share a word.
  static constexpr std::uint64_t kLastInGroup = 63;
  static std::uint64_t groupOf(Term name) {
    return name.bits | kLastInGroup << Term::kPayloadShift;
  }
  static std::uint64_t bitOf(Term name) {
    return std::uint64_t{1} << (name.payload() & kLastInGroup);
  }

  void reach(Term term) {
    if (term.isCounted()) {
      if (isUnshared(term) || sharedNodes_.insert(term.bits).second) pending_.push_back(term);
    } else if (mayBeKey(term)) {
      std::uint64_t& group = names_[groupOf(term)];
      if ((group & bitOf(term)) == 0) pending_.push_back(term);
      group |= bitOf(term);
    }
  }

  std::vector<Term> heaps_;
  /// By symbol. Names of a sort that keys no entry need not be looked up or remembered.
  std::vector<std::uint8_t> namesKeys_;
  std::vector<Term> pending_;
  boost::unordered_flat_map<std::uint64_t, std::uint64_t> names_;
  boost::unordered_flat_set<std::uint64_t> sharedNodes_;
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
