// A rule may not tell a heap from the same heap without its unreachable entries. So it may match an
// entry only by a key that it holds, and may only look into the rest of the heap or put it back.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "configurations/heap.hpp"
#include "configurations/rule_parts.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

class AccessChecker {
 public:
  AccessChecker(const CellLayout& layout, const Signature& signature, const Rule& rule)
      : layout_(layout), signature_(signature), rule_(rule) {}

  void check() {
    const std::vector<SlotId> heaps = layout_.heapSlots();
    std::vector<const Pattern*> elsewhere;
    for (const Pattern& argument : rule_.arguments) elsewhere.push_back(&argument);
    for (const SlotPattern& read : rule_.reads) {
      if (std::ranges::find(heaps, read.slot) == heaps.end()) {
        elsewhere.push_back(&read.pattern);
      } else if (!takeApart(read.slot, read.pattern)) {
        refuse(read.slot, "matches all of", "write `...` for the other entries");
      }
    }
    for (const Pattern* pattern : elsewhere) {
      addVariables(*pattern, held_);
      checkUses(*pattern);
    }
    checkKeys();
    for (const Condition& condition : rule_.conditions) {
      checkUses(condition.value);
      if (condition.pattern) checkUses(*condition.pattern);
    }
    for (const Binding& binding : rule_.bindings) checkUses(binding.value);
    for (const Pattern& result : rule_.results) checkUses(result);
    for (const SlotPattern& write : rule_.writes) checkUses(write.pattern, write.slot);
  }

 private:
  struct MatchedEntry {
    SlotId heap;
    const Pattern* entry;
  };
  /// In place of a slot: where a key is looked up, any heap may stand.
  static constexpr SlotId kAnyHeap = ~SlotId{0};

  /// Notes the entries and the variables of a heap's pattern. Returns whether it leaves room for
  /// other entries.
  bool takeApart(SlotId heap, const Pattern& pattern) {
    checkStack();
    if (pattern.kind == Pattern::Kind::Variable) {
      if (!remainders_.emplace(pattern.variable, heap).second) refuse(heap, "compares", kLookUp);
      return true;
    }
    if (hookOf(signature_, pattern) == "MAP.element") {
      entries_.push_back({heap, &pattern});
      return false;
    }
    const bool isBoth = pattern.kind == Pattern::Kind::Both;
    if (!isBoth && hookOf(signature_, pattern) != "MAP.concat") return false;
    std::size_t open = 0;
    for (const Pattern& part : pattern.children) open += takeApart(heap, part) ? 1 : 0;
    if (!isBoth && open > 1) refuse(heap, "splits", kLookUp);
    return isBoth ? open == pattern.children.size() : open > 0;
  }

  /// The value of an entry whose key is held may hold the keys of others, and so may what a
  /// condition makes of held terms.
  void checkKeys() {
    while (!entries_.empty()) {
      for (const Condition& condition : rule_.conditions) {
        if (condition.pattern && usesOnly(condition.value, held_)) {
          addVariables(*condition.pattern, held_);
        }
      }
      const auto next = std::ranges::find_if(entries_, [&](const MatchedEntry& matched) {
        return usesOnly(matched.entry->children[0], held_);
      });
      if (next == entries_.end()) {
        refuse(entries_[0].heap, "searches for an entry of",
               "take the entry's key from another cell, or drop the `heap` attribute");
      }
      addVariables(*next->entry, held_);
      checkUses(*next->entry);
      entries_.erase(next);
    }
  }

  /// Which heap may stand as this argument of a call, given which may stand as the call.
  std::optional<SlotId> allowedWithin(const Pattern& call, std::size_t argument,
                                      std::optional<SlotId> allowed) const {
    const std::string_view hook = hookOf(signature_, call);
    if (hook == "MAP.concat" || (hook == "KEQUAL.ite" && argument > 0)) return allowed;
    if (hook == "MAP.in_keys" && argument == 1) return kAnyHeap;
    if (argument != 0) return std::nullopt;
    if (hook == "MAP.lookup" || hook == "MAP.lookupOrDefault") return kAnyHeap;
    const bool changes = hook == "MAP.update" || hook == "MAP.updateAll" || hook == "MAP.remove" ||
                         hook == "MAP.removeAll";
    return changes ? allowed : std::nullopt;
  }

  void checkUses(const Pattern& pattern, std::optional<SlotId> allowed = {}) const {
    checkStack();
    if (pattern.kind == Pattern::Kind::Variable) {
      const auto remainder = remainders_.find(pattern.variable);
      if (remainder != remainders_.end() && allowed != kAnyHeap && allowed != remainder->second) {
        refuse(remainder->second, "uses the whole of", kLookUp);
      }
    }
    for (std::size_t index = 0; index < pattern.children.size(); ++index) {
      checkUses(pattern.children[index], allowedWithin(pattern, index, allowed));
    }
  }

  [[noreturn]] void refuse(SlotId heap, std::string_view deed, std::string_view repair) const {
    throw RuleError(
        fmt::format("this rule {} the heap <{}>, whose unreachable entries may be dropped; {}",
                    deed, layout_[layout_.slots[heap].cell.value()].name, repair),
        rule_.source);
  }

  static constexpr std::string_view kLookUp =
      "a heap may only be looked into and updated by key (a function can read it with `[[ ]]`)";

  const CellLayout& layout_;
  const Signature& signature_;
  const Rule& rule_;
  std::map<VariableId, SlotId> remainders_;
  std::vector<MatchedEntry> entries_;
  VariableSet held_;
};

}  // namespace

void checkHeapAccess(const CellLayout& layout, const Signature& signature, const Rule& rule) {
  AccessChecker(layout, signature, rule).check();
}

}  // namespace kiln
