// A small configuration with threads, built without the K compiler:
//
//   <thread multiplicity="*"> <k/> </thread> <flag/> <store heap=""/> <status exit=""/> <out/>
//   <in/>
#pragma once

#include <memory>

#include "configurations/threads.hpp"
#include "rewriter/builtins/host.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/term/blob.hpp"

namespace kiln::tests {

inline Pattern number(int value) { return Pattern::literal(symbols::kInt, std::to_string(value)); }

/// Add steps to `system`, then `start` it.
class World {
 public:
  enum : CellId { kThread = 1, kControl, kFlag, kStore, kStatus, kOutput, kInput };

  World() {
    Signature& signature = system.signature;
    locSort = signature.addSort("Loc");
    loc = signature.addSymbol({.name = "Loc", .kind = SymbolKind::Name, .sort = locSort});
    pair = signature.addSymbol({.name = "pair", .arguments = {sorts::kKItem, sorts::kKItem}});
    const SortId result = signature.addSort("KResult");
    signature.addSubsort(sorts::kBool, result);
    concat = addFunction("MAP.concat", sorts::kMap, {sorts::kMap, sorts::kMap});
    element = addFunction("MAP.element", sorts::kMap, {sorts::kKItem, sorts::kKItem});
    add = addFunction("INT.add", sorts::kInt, {sorts::kInt, sorts::kInt});
    layout = layOutCells(
        {{.name = "top", .children = {kThread, kFlag, kStore, kStatus, kOutput, kInput}},
         {.name = "thread", .children = {kControl}, .multiplicity = Multiplicity::Bag},
         {.name = "k", .parent = kThread},
         {.name = "flag", .content = sorts::kInt},
         {.name = "store", .content = sorts::kMap, .heap = true},
         {.name = "status", .content = sorts::kInt, .exit = true},
         {.name = "out", .stream = Stream::Output},
         {.name = "in", .stream = Stream::Input}},
        signature);
    layout.resultSort = result;
    for (const SlotInfo& info : layout.slots) system.slots.push_back(info.sort);
    system.controlSlot = layout.controlSlot();
  }

  SymbolId addFunction(const std::string& hook, SortId sort, std::vector<SortId> arguments) {
    return system.signature.addSymbol({.name = hook,
                                       .kind = SymbolKind::Function,
                                       .sort = sort,
                                       .arguments = std::move(arguments),
                                       .hook = hook});
  }

  SlotId slot(CellId cell) const { return layout.slotOf(cell).value(); }

  /// `<k> from => to </k>`. The reference lasts until the next step is added.
  Rule& addStep(int from, int to, int priority = kDefaultPriority) {
    return system.steps.emplace_back(Rule{.reads = {{slot(kControl), number(from)}},
                                          .writes = {{slot(kControl), number(to)}},
                                          .priority = priority});
  }
  void requireFlag(Rule& step, int value) const {
    step.reads.push_back({slot(kFlag), number(value)});
  }
  void setFlag(Rule& step, int value) const { step.writes.push_back({slot(kFlag), number(value)}); }

  void spawn(Rule& step, int state) const {
    const ThreadSlots& threads = *layout.threads;
    const Pattern others = Pattern::var(0, sorts::kMap);
    const Pattern id = Pattern::var(1, sorts::kInt);
    const Pattern thread = Pattern::apply(layout[kThread].symbol, {number(state)});
    step.reads.insert(step.reads.end(), {{threads.others, others}, {threads.nextId, id}});
    step.writes.insert(step.writes.end(), {{threads.others, withEntry(others, id, thread)},
                                           {threads.nextId, Pattern::apply(add, {id, number(1)})}});
  }

  /// Makes the step end its thread.
  void end(Rule& step) const {
    step.writes[0].pattern = Pattern::apply(symbols::kAbsent);
    step.writes.push_back({layout.threads->id, Pattern::apply(symbols::kAbsent)});
  }

  Pattern withEntry(Pattern map, Pattern key, Pattern value) const {
    return Pattern::apply(
        concat, {Pattern::apply(element, {std::move(key), std::move(value)}), std::move(map)});
  }

  /// A new machine, with a thread for each of these computations.
  Machine& start(const std::vector<Term>& computations) {
    if (!engine_) engine_ = std::make_unique<Engine>(system);
    Machine& machine = *machines_.emplace_back(std::make_unique<Machine>(*engine_, host_));
    Owned threads(kEmptyMap);
    std::int64_t id = 0;
    for (const Term computation : computations) {
      threads = maps::insert(std::move(threads), Term::small(id++),
                             makeNode(layout[kThread].symbol, {computation}));
    }
    machine.setSlot(layout.threads->others, std::move(threads));
    machine.setSlot(layout.threads->nextId, Owned(Term::small(id)));
    for (const SlotId zero : {slot(kFlag), slot(kStatus), slot(kInput), layout.counter}) {
      machine.setSlot(zero, Owned(Term::small(0)));
    }
    machine.setSlot(slot(kStore), Owned(kEmptyMap));
    machine.setSlot(slot(kOutput), makeString(""));
    return machine;
  }
  Machine& startAt(const std::vector<int>& states) {
    std::vector<Term> computations;
    computations.reserve(states.size());
    for (const int state : states) computations.push_back(Term::small(state));
    return start(computations);
  }

  System system;
  CellLayout layout;
  SortId locSort = 0;
  SymbolId loc = 0;
  SymbolId pair = 0;
  SymbolId concat = 0;
  SymbolId element = 0;
  SymbolId add = 0;

 private:
  Host host_;
  std::unique_ptr<Engine> engine_;
  std::vector<std::unique_ptr<Machine>> machines_;
};

}  // namespace kiln::tests
