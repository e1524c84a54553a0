// The procedures that take steps, and the states of the control slot that each is for.
//
// - Every class of first items has an entry, which holds only the rules for that class.
// - An *unboxed* entry takes the arguments of its first item in place of the item.
// - A *continuation* takes a result and the arguments of the item below it, such as a freezer.
#pragma once

#include <deque>

#include "rewriter/match/lowering.hpp"

namespace kiln {

struct StepEntry {
  ProcedureId id = kNoProcedure;
  SymbolId subject = symbols::kAbsent;
  /// Over the parameters; none where the control slot is not kept in registers.
  std::optional<Control> control;
  std::uint32_t parameters = 0;
  /// How many of the first items the parameters are sure to hold.
  unsigned items = 0;
  /// The heads that the first item may have.
  SetId heads = SetId::Empty;
  /// In the order of trial.
  std::vector<const Clause*> clauses;
};

class Entries {
 public:
  /// Fills `Code::entries`.
  explicit Entries(Unit& unit);

  /// The entry that serves every first item with one of these heads, if there is one.
  const StepEntry* boxed(SetId heads) const;
  /// These two are made when first asked for, where they would be small.
  const StepEntry* unboxed(SymbolId top);
  const StepEntry* continuation(SymbolId second);

  /// Each entry once, those asked for meanwhile included; then null.
  const StepEntry* next() { return compiled_ < all_.size() ? &all_[compiled_++] : nullptr; }

 private:
  Expression parameter(StepEntry& entry, SetId heads);
  /// The constructor over new parameters.
  Expression opened(StepEntry& entry, SymbolId constructor);
  const StepEntry* add(StepEntry entry);
  /// With the same rules, lowered for the entry's own parameters.
  const StepEntry* addSpecialised(StepEntry entry);
  void addClasses(const StepEntry& general);
  SetId topOf(const Clause& clause);
  std::vector<const Clause*> clausesFor(SetId heads);

  Unit& unit_;
  SymbolSets& sets_;
  std::vector<Clause> general_;
  std::vector<const Clause*> ordered_;
  std::deque<Clause> specialised_;
  std::deque<StepEntry> all_;
  std::size_t classes_ = 0;
  std::size_t compiled_ = 0;
  std::map<SymbolId, const StepEntry*> unboxed_;
  std::map<SymbolId, const StepEntry*> continuations_;
};

}  // namespace kiln
