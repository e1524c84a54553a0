// Steps run as a chain of calls, with the control slot in registers. An entry that can take no step
// returns what is left of that slot.
#include <algorithm>

#include "rewriter/match/handover.hpp"
#include "rewriter/match/matcher.hpp"
#include "rewriter/match/procedures.hpp"

namespace kiln {
namespace {

using Kind = Expression::Kind;

class StepEmitter {
 public:
  StepEmitter(Unit& unit, Entries& entries, const StepEntry& entry)
      : unit_(unit),
        entries_(entries),
        entry_(entry),
        out_(unit, entry.subject, entry.parameters),
        start_(out_.label()),
        stop_(out_.label()) {}

  Procedure emit() && {
    const std::optional<Control>& control = entry_.control;
    GraphOptions options;
    if (control && control->top.kind == Kind::Occurrence && entry_.items < 2) {
      options = {.known = control->top.occurrence(), .heads = entry_.heads};
    }
    out_.mark(start_);
    if (control) stopUnlessRulesSeeEnough();
    emitMatcher(unit_, out_, buildGraph(unit_, entry_.clauses, options),
                {.onTry =
                     [&](const Clause& clause) {
                       if (control && !clause.keepsRest)
                         out_.jumpUnless(Routine::seesAll, {}, stop_);
                     },
                 .onMatch = [&](Matched& matched) { commit(matched); },
                 .onFailure = [&] { out_.jump(stop_); }});
    out_.mark(stop_);
    out_.giveBack(control ? out_.routine(Routine::pushLocated,
                                         {rebuild(control->top), rebuild(control->rest)})
                          : out_.word(kAbsent));
    Procedure procedure = std::move(out_).finish();
    procedure.takesSteps = true;
    return procedure;
  }

 private:
  void stopUnlessRulesSeeEnough() {
    std::int64_t reach = 1;
    for (const Clause* clause : entry_.clauses) {
      if (clause->possible) reach = std::max<std::int64_t>(reach, clause->reach);
    }
    const std::int64_t missing = reach - entry_.items;
    const Register rest = entry_.parameters - 1;
    if (missing > 1) {
      out_.jumpUnless(Routine::seesItems, {rest, out_.word(Term::small(missing))}, stop_);
    } else if (missing == 1) {
      const Label enough = out_.label();
      out_.jumpUnlessWord(rest, kEmptyK, enough);
      out_.jumpUnless(Routine::seesAll, {}, stop_);
      out_.mark(enough);
    }
  }

  /// A part of the control slot, from the parameters.
  Register rebuild(const Expression& part) {
    if (part.kind == Kind::Occurrence) return out_.load(part.occurrence());
    if (part.kind == Kind::Word) return out_.word({part.value});
    std::vector<Register> operands;
    for (const Expression& operand : part.operands) operands.push_back(rebuild(operand));
    if (part.kind != Kind::Build) return out_.routine(Routine::pushLocated, operands);
    return out_.compute({.op = Op::BuildLocated, .id = part.symbol(), .operands = operands});
  }

  void fire(const Matched& matched) {
    const Label refused = out_.label();
    const Label allowed = out_.label();
    out_.add({.op = Op::Fire, .id = matched.clause.rule, .target = refused});
    out_.jump(allowed);
    out_.mark(refused);
    for (const OccurrenceId local : matched.owned)
      out_.act(Routine::releaseTerm, {out_.load(local)});
    out_.jump(stop_);
    out_.mark(allowed);
    const OccurrenceId origin = matched.clause.origin;
    if (origin != OccurrenceId::None && unit_.sets.mayBeNode(matched.clause.known.at(origin))) {
      out_.act(Routine::locate, {out_.load(origin)});
    }
  }

  void commit(Matched& matched) {
    const Clause& clause = matched.clause;
    fire(matched);
    std::vector<SlotId> slots;
    std::vector<Expression> values;
    for (std::size_t index = 0; index + (entry_.control ? 1 : 0) < clause.writes.size(); ++index) {
      const SlotId slot = clause.writes[index];
      if (clause.values[index].is(unit_.occurrences.slot(slot))) continue;
      slots.push_back(slot);
      values.push_back(clause.values[index]);
      markLocated(values.back());
    }
    if (!entry_.control) {
      write(matched, slots, values);
      return out_.add({.op = Op::Loop, .target = start_});
    }
    const Handover handover(unit_, entries_, *entry_.control, clause.values.back());
    values.insert(values.end(), handover.values().begin(), handover.values().end());
    handover.emit(out_, write(matched, slots, values));
  }

  /// Stores the first values in the slots, and gives the others.
  std::vector<Register> write(Matched& matched, const std::vector<SlotId>& slots,
                              const std::vector<Expression>& values) {
    std::vector<OccurrenceId>& roots = matched.owned;
    for (std::uint32_t index = 0; index < entry_.parameters; ++index) {
      roots.push_back(unit_.occurrences.argument(index));
    }
    std::vector<Register> kept;
    for (const SlotId slot : slots) {
      const Register old = out_.load(unit_.occurrences.slot(slot));
      if (isReadByCalls(slot, matched.clause)) {
        kept.push_back(old);
      } else {
        roots.push_back(unit_.occurrences.slot(slot));
        out_.add({.op = Op::ClearSlot, .id = slot});
      }
    }
    matched.evaluator.acquire(roots, values);
    const std::vector<Register> results = matched.evaluator.values(values);
    for (std::size_t index = 0; index < slots.size(); ++index) {
      out_.add({.op = Op::StoreSlot, .id = slots[index], .operands = {results[index]}});
    }
    for (const Register old : kept) out_.act(Routine::releaseTerm, {old});
    return {results.begin() + std::ssize(slots), results.end()};
  }

  bool isReadByCalls(SlotId slot, const Expression& value) const {
    if (value.kind == Kind::Call && unit_.functions.slotsRead(value.symbol()).contains(slot)) {
      return true;
    }
    return std::ranges::any_of(
        value.operands, [&](const Expression& operand) { return isReadByCalls(slot, operand); });
  }

  bool isReadByCalls(SlotId slot, const Clause& clause) const {
    const auto reads = [&](const Expression& value) { return isReadByCalls(slot, value); };
    return std::ranges::any_of(clause.values, reads) ||
           std::ranges::any_of(clause.bindings,
                               [&](const Goal& binding) { return reads(binding.operands[0]); });
  }

  Unit& unit_;
  Entries& entries_;
  const StepEntry& entry_;
  Assembler out_;
  Label start_;
  Label stop_;
};

}  // namespace

void markLocated(Expression& items) {
  items.located = true;
  if (items.is(Routine::push)) items.value = static_cast<std::uint64_t>(Routine::pushLocated);
  if (items.kind == Kind::Call || items.kind == Kind::Hook) return;
  std::ranges::for_each(items.operands, markLocated);
}

void compileSteps(Unit& unit) {
  Entries entries(unit);
  while (const StepEntry* entry = entries.next()) {
    Procedure procedure = StepEmitter(unit, entries, *entry).emit();
    unit.code.procedures[entry->id] = std::move(procedure);
  }
}

}  // namespace kiln
