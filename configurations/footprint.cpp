#include "configurations/footprint.hpp"

#include <algorithm>
#include <span>

#include "configurations/rule_parts.hpp"
#include "configurations/table_use.hpp"

namespace kiln {
namespace {

/// Returns whether that added any.
bool addAll(SlotSet& slots, const SlotSet& more) {
  bool grew = false;
  for (std::size_t slot = 0; slot < more.size(); ++slot) {
    if (!more[slot] || (slot < slots.size() && slots[slot])) continue;
    slots.resize(more.size());
    slots[slot] = grew = true;
  }
  return grew;
}

bool isThread(const CellLayout& layout, const Pattern& pattern) {
  return pattern.kind == Pattern::Kind::Apply &&
         pattern.symbol == layout[layout.threads->cell].symbol;
}

}  // namespace

class Footprints::Builder {
 public:
  Builder(const Footprints& owner, const Rule& step)
      : owner_(owner),
        layout_(owner.layout_),
        signature_(owner.system_.signature),
        step_(step),
        conditions_(conjunctsOf(signature_, step)),
        wildcard_(firstUnusedVariable(step)),
        query_{.source = step.source} {
    for (const Binding& binding : step.bindings) {
      if (binding.value.kind == Pattern::Kind::FreshName) fresh_.insert(binding.variable);
    }
  }

  Footprint build() {
    SlotSet called(layout_.slots.size());
    forEachPattern(step_, [&](const Pattern& part) { owner_.addCalledReads(part, called); });
    if (layout_.threads) addOtherThreads(called[layout_.threads->others]);
    for (SlotId slot = 0; slot < called.size(); ++slot) {
      if (owner_.isShared(slot)) {
        addSharedSlot(slot, called[slot]);
        continue;
      }
      if (patternAt(step_.writes, slot) != nullptr) result_.changes.push_back(slot);
      const Pattern* read = patternAt(step_.reads, slot);
      if (read != nullptr && !isBookkeeping(slot)) query_.reads.push_back({slot, *read});
    }
    addProbes();
    return std::move(result_);
  }

 private:
  /// An access that no probe has yet, with the entry of the left side that makes it, if one does.
  struct Unprobed {
    Access access;
    const Pattern* entry = nullptr;
    const Pattern* join = nullptr;
    const Pattern* remainder = nullptr;
  };

  bool isBookkeeping(SlotId slot) const {
    return layout_.threads && (slot == layout_.threads->others || slot == layout_.threads->nextId);
  }

  void addOtherThreads(bool readByFunction) {
    const ThreadSlots& threads = *layout_.threads;
    result_.spawns = patternAt(step_.writes, threads.others) != nullptr;
    result_.ends = patternAt(step_.writes, threads.id) != nullptr;
    if (result_.ends) result_.changes.push_back(threads.others);
    const std::optional<TableUse> use = tableUse(signature_, step_, threads.others);
    const bool involved = result_.spawns || patternAt(step_.reads, threads.others) != nullptr;
    if (readByFunction || (involved && !use)) {
      result_.partners.emplace_back();
    } else if (use) {
      for (const auto& [entry, access] : use->matched) addPartner(entry->children[1]);
    }
    if (!result_.partners.empty()) unprobed_.push_back({{threads.others, true}});
  }

  void addPartner(const Pattern& thread) {
    Rule& partner = result_.partners.emplace_back();
    if (!isThread(layout_, thread)) return;
    for (SlotId field = 0; field < thread.children.size(); ++field) {
      partner.reads.push_back({layout_.threads->firstField + field, thread.children[field]});
    }
  }

  void addSharedSlot(SlotId slot, bool readByFunction) {
    const bool written = patternAt(step_.writes, slot) != nullptr;
    const std::size_t first = unprobed_.size();
    if (const std::optional<TableUse> use = tableUse(signature_, step_, slot)) {
      for (const auto& [entry, access] : use->matched) {
        unprobed_.push_back({access, entry, use->join, use->remainder});
      }
      for (const Access& access : use->others) {
        if (!isFreshKey(access)) unprobed_.push_back({access});
      }
    } else if (written || patternAt(step_.reads, slot) != nullptr) {
      unprobed_.push_back({{slot, written}, patternAt(step_.reads, slot)});
    }
    if (readByFunction) unprobed_.push_back({{slot, false}});
    if (!written) return;
    const bool changes = std::ranges::any_of(std::span(unprobed_).subspan(first),
                                             [](const auto& use) { return use.access.writes; });
    (changes ? result_.changes : result_.allocations).push_back(slot);
  }

  bool isFreshKey(const Access& access) const {
    return access.extent == Access::Extent::Key && access.key.kind == Pattern::Kind::Variable &&
           fresh_.contains(access.key.variable);
  }

  void addProbes() {
    while (!unprobed_.empty()) {
      bindVariables();
      const auto ready = std::ranges::stable_partition(unprobed_, [&](const Unprobed& use) {
        return use.access.extent != Access::Extent::Whole && !usesOnly(use.access.key, bound_);
      });
      if (ready.empty()) {
        // The keys that are left come from a search of the slot, or from nowhere known.
        for (Unprobed& use : unprobed_) use = {{use.access.slot, use.access.writes}};
        continue;
      }
      Probe& probe = result_.probes.emplace_back(query_);
      for (SlotPattern& read : probe.query.reads) {
        blankUnboundCalls(signature_, read.pattern, bound_, wildcard_);
      }
      for (const Unprobed& use : ready) {
        probe.accesses.push_back(use.access);
        if (use.access.extent != Access::Extent::Whole) {
          probe.query.results.push_back(use.access.key);
        }
        if (use.entry != nullptr) addRead(use);
      }
      unprobed_.erase(ready.begin(), ready.end());
    }
  }

  /// Takes on the conditions that what is bound so far decides.
  void bindVariables() {
    for (const SlotPattern& read : query_.reads) {
      addMatchedVariables(signature_, read.pattern, bound_);
    }
    std::erase_if(conditions_, [&](Condition condition) {
      if (!usesOnly(condition.value, bound_) || callsForShared(condition)) return false;
      if (condition.pattern) {
        addMatchedVariables(signature_, *condition.pattern, bound_);
        blankUnboundCalls(signature_, *condition.pattern, bound_, wildcard_);
      }
      query_.conditions.push_back(std::move(condition));
      return true;
    });
  }

  bool callsForShared(const Condition& condition) const {
    SlotSet called(layout_.slots.size());
    owner_.addCalledReads(condition.value, called);
    if (condition.pattern) owner_.addCalledReads(*condition.pattern, called);
    for (SlotId slot = 0; slot < called.size(); ++slot) {
      if (called[slot] && (owner_.isShared(slot) || isBookkeeping(slot))) return true;
    }
    return false;
  }

  /// The rest of a table gets a new variable, so that no condition on it is taken for decided.
  void addRead(const Unprobed& use) {
    const SlotId slot = use.access.slot;
    if (use.join == nullptr) return query_.reads.push_back({slot, *use.entry});
    if (patternAt(query_.reads, slot) == nullptr) {
      query_.reads.push_back({slot, Pattern::var(wildcard_++, use.remainder->sort)});
    }
    Pattern& read = std::ranges::find(query_.reads, slot, &SlotPattern::slot)->pattern;
    read = Pattern::apply(use.join->symbol, {*use.entry, read});
  }

  const Footprints& owner_;
  const CellLayout& layout_;
  const Signature& signature_;
  const Rule& step_;
  std::vector<Condition> conditions_;
  VariableId wildcard_;
  Rule query_;
  VariableSet bound_;
  VariableSet fresh_;
  std::vector<Unprobed> unprobed_;
  Footprint result_;
};

Footprints::Footprints(const CellLayout& layout, const System& system)
    : layout_(layout), system_(system), shared_(layout.slots.size()) {
  if (const auto& threads = layout.threads) {
    for (const Rule& step : system.steps) {
      for (const SlotPattern& write : step.writes) shared_[write.slot] = !threads->owns(write.slot);
    }
    shared_[threads->others] = shared_[threads->nextId] = false;
  }
  findFunctionReads();
  keyed_ = shared_;
  for (const Rule& step : system.steps) {
    for (const Probe& probe : steps_.emplace_back(Builder(*this, step).build()).probes) {
      for (const Access& access : probe.accesses) {
        if (access.extent == Access::Extent::Whole) keyed_[access.slot] = false;
      }
    }
  }
  // The compiler has checked that even a function finds an entry of a heap only by its key.
  for (const SlotId heap : layout.heapSlots()) keyed_[heap] = shared_[heap];
}

void Footprints::findFunctionReads() {
  functionReads_.resize(system_.signature.symbols().size());
  const auto reads = [](const Rule& equation) { return !equation.reads.empty(); };
  for (bool grew = std::ranges::any_of(system_.equations, reads); grew;) {
    grew = false;
    for (const Rule& equation : system_.equations) {
      // Such an equation has a twin that reads the same with no focus, and says so more exactly.
      if (layout_.needsFocus(equation)) continue;
      grew = addAll(functionReads_[equation.function], slotsRead(equation)) || grew;
    }
  }
}

void Footprints::addCalledReads(const Pattern& pattern, SlotSet& slots) const {
  forEachSubpattern(pattern, [&](const Pattern& part) {
    if (part.kind == Pattern::Kind::Apply) addAll(slots, functionReads_[part.symbol]);
  });
}

SlotSet Footprints::slotsRead(const Rule& rule) const {
  SlotSet slots(layout_.slots.size());
  forEachPattern(rule, [&](const Pattern& pattern) { addCalledReads(pattern, slots); });
  for (const auto& [slot, pattern] : rule.reads) {
    slots[slot] = true;
    if (layout_.threads && slot == layout_.threads->others) addFieldsRead(rule, pattern, slots);
  }
  return slots;
}

void Footprints::addFieldsRead(const Rule& rule, const Pattern& threads, SlotSet& slots) const {
  const auto isWildcard = [&](const Pattern* pattern) {
    return pattern->kind == Pattern::Kind::Variable && countUses(rule, pattern->variable) == 1;
  };
  const CollectionParts parts = collectionParts(system_.signature, threads);
  for (SlotId field = 0; field < layout_.threads->fieldCount; ++field) {
    const SlotId slot = layout_.threads->firstField + field;
    const auto ignoresField = [&](const Pattern* entry) {
      const Pattern& thread = entry->children[1];
      if (!isThread(layout_, thread)) return isWildcard(&thread);
      const Pattern& content = thread.children[field];
      return isWildcard(&content) && system_.signature.isSubsort(system_.slots[slot], content.sort);
    };
    if (!std::ranges::all_of(parts.rest, isWildcard) ||
        !std::ranges::all_of(parts.elements, ignoresField)) {
      slots[slot] = true;
    }
  }
}

}  // namespace kiln
