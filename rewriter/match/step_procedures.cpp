// Steps run as a chain of tail calls, with the control slot in registers. Each class of first
// items has an entry, which holds only the rules for that class. A step that knows what it leaves
// on top goes straight to that entry and, where it builds that item, passes its arguments instead.
#include <algorithm>

#include "rewriter/machine/context.hpp"
#include "rewriter/match/lowering.hpp"
#include "rewriter/match/matcher.hpp"
#include "rewriter/match/procedures.hpp"

namespace kiln {
namespace {

using Kind = Expression::Kind;

/// An unboxed entry is a second copy of its rules, so it is for items with few rules but their own.
constexpr std::size_t kMaxOwnHeads = 4;
constexpr std::size_t kMaxBorrowedRules = 4;

class StepCompiler {
 public:
  explicit StepCompiler(Unit& unit) : unit_(unit), code_(unit.code), sets_(unit.sets) {}

  void compile() {
    const std::optional<SlotId> slot = unit_.system.controlSlot;
    code_.hasControl = slot && unit_.options.optimise && !unit_.functions.anyReads(*slot);
    if (code_.hasControl) return compileEntries();
    lowerAll(std::nullopt);
    code_.entries = {reserveProcedure()};
    emit(code_.entries[0], symbols::kAbsent, std::nullopt, inOrderOfTrial(clauses_), {});
  }

 private:
  struct Entry {
    Assembler& out;
    const std::optional<Control>& control;
    std::uint32_t parameters;
    Label start;
    Label stop;
  };

  Expression argument(std::uint32_t index, SetId heads) {
    return {Kind::Occurrence, static_cast<std::uint64_t>(unit_.occurrences.argument(index)), heads};
  }

  void lowerAll(const std::optional<Control>& control) {
    for (RuleId id = 0; id < unit_.system.steps.size(); ++id) {
      clauses_.push_back(Lowering(unit_, unit_.system.steps[id], id).step(control));
    }
  }

  ProcedureId reserveProcedure() {
    code_.procedures.emplace_back();
    return code_.procedures.size() - 1;
  }

  SetId topOf(const Clause& clause) { return clause.known.at(unit_.occurrences.argument(0)); }

  std::vector<const Clause*> clausesFor(SetId heads) {
    std::vector<const Clause*> found;
    for (const Clause* clause : ordered_) {
      if (sets_.overlap(topOf(*clause), heads)) found.push_back(clause);
    }
    return found;
  }

  void compileEntries() {
    items_ = sets_.subtract(sets_.any(), sets_.of(symbols::kSequence));
    const Control boxed{argument(0, items_), argument(1, sets_.ofSort(sorts::kK))};
    lowerAll(boxed);
    ordered_ = inOrderOfTrial(clauses_);
    std::set<SetId> tops;
    for (const Clause& clause : clauses_) tops.insert(topOf(clause));
    classes_ = sets_.partition(items_, std::vector(tops.begin(), tops.end()));

    const ProcedureId first = code_.procedures.size();
    code_.entries.assign(unit_.signature.symbols().size(), first);
    for (const SetId heads : classes_) {
      const ProcedureId entry = reserveProcedure();
      for (const SymbolId head : sets_.members(heads)) code_.entries[head] = entry;
    }
    for (const SetId heads : classes_) {
      const SymbolId head = sets_.members(heads)[0];
      emit(code_.entries[head], head, boxed, clausesFor(heads),
           {.known = boxed.top.occurrence(), .heads = heads});
    }
    // Compiling one may ask for more.
    for (std::size_t index = 0; index < wanted_.size(); ++index) compileUnboxed(wanted_[index]);
  }

  void compileUnboxed(SymbolId head) {
    Control control{{.kind = Kind::Build, .value = head, .heads = sets_.of(head), .located = true}};
    std::vector<Expression>& children = control.top.operands;
    for (const SortId sort : unit_.signature[head].arguments) {
      children.push_back(argument(children.size(), sets_.ofSort(sort)));
    }
    control.rest = argument(children.size(), sets_.ofSort(sorts::kK));
    std::vector<Clause> clauses;
    for (const Clause* clause : clausesFor(sets_.of(head))) {
      const RuleId id = clause->rule;
      clauses.push_back(Lowering(unit_, unit_.system.steps[id], id).step(control));
    }
    emit(unboxed_.at(head), head, control, inOrderOfTrial(clauses), {});
  }

  ProcedureId unboxedEntry(SymbolId head) {
    const auto [entry, added] = unboxed_.try_emplace(head, kNoProcedure);
    if (!added || unit_.signature[head].arguments.size() >= kRegisterArguments)
      return entry->second;
    const std::vector<const Clause*> clauses = clausesFor(sets_.of(head));
    const std::size_t own = std::ranges::count_if(
        clauses, [&](const Clause* clause) { return sets_.size(topOf(*clause)) <= kMaxOwnHeads; });
    if (own > 0 && clauses.size() - own <= kMaxBorrowedRules) {
      wanted_.push_back(head);
      entry->second = reserveProcedure();
    }
    return entry->second;
  }

  void emit(ProcedureId id, SymbolId subject, const std::optional<Control>& control,
            const std::vector<const Clause*>& clauses, GraphOptions options) {
    const std::uint32_t parameters =
        control ? unit_.occurrences[control->rest.occurrence()].value + 1 : 0;
    Assembler out(unit_, subject, parameters);
    const Entry entry{out, control, parameters, out.label(), out.label()};
    out.mark(entry.start);
    emitMatcher(unit_, out, buildGraph(unit_, clauses, options),
                {.onMatch = [&](Matched& matched) { commit(entry, matched); },
                 .onFailure = [&] { out.jump(entry.stop); }});
    out.mark(entry.stop);
    if (control) storeControl(entry);
    out.giveBack(out.word(kAbsent));
    Procedure procedure = std::move(out).finish();
    code_.procedures[id] = std::move(procedure);
  }

  void storeControl(const Entry& entry) {
    Register top = 0;
    if (entry.control->top.kind == Kind::Build) {
      Instruction build{.op = Op::BuildLocated, .id = entry.control->top.symbol()};
      for (Register child = 0; child + 1 < entry.parameters; ++child)
        build.operands.push_back(child);
      top = entry.out.compute(std::move(build));
    }
    const Register items = entry.out.routine(Routine::pushLocated, {top, entry.parameters - 1});
    entry.out.add({.op = Op::StoreSlot, .id = *unit_.system.controlSlot, .operands = {items}});
  }

  void fire(const Entry& entry, const Matched& matched) {
    Assembler& out = entry.out;
    const Label refused = out.label();
    const Label allowed = out.label();
    out.add({.op = Op::Fire, .id = matched.clause.rule, .target = refused});
    out.jump(allowed);
    out.mark(refused);
    for (const OccurrenceId local : matched.owned) out.act(Routine::releaseTerm, {out.load(local)});
    out.jump(entry.stop);
    out.mark(allowed);
    const OccurrenceId origin = matched.clause.origin;
    if (origin != OccurrenceId::None && sets_.mayBeNode(matched.clause.known.at(origin))) {
      out.act(Routine::locate, {out.load(origin)});
    }
  }

  void commit(const Entry& entry, Matched& matched) {
    Assembler& out = entry.out;
    const Clause& clause = matched.clause;
    fire(entry, matched);

    std::vector<SlotId> slots;
    std::vector<Expression> values;
    for (std::size_t index = 0; index + (entry.control ? 1 : 0) < clause.writes.size(); ++index) {
      const SlotId slot = clause.writes[index];
      if (clause.values[index].is(unit_.occurrences.slot(slot))) continue;
      slots.push_back(slot);
      values.push_back(clause.values[index]);
      markLocated(values.back());
    }
    Instruction next{.op = Op::Loop, .target = entry.start};
    if (entry.control) next = planNext(*entry.control, clause.values.back(), values);

    std::vector<OccurrenceId>& roots = matched.owned;
    for (std::uint32_t index = 0; index < entry.parameters; ++index) {
      roots.push_back(unit_.occurrences.argument(index));
    }
    std::vector<Register> kept;
    for (const SlotId slot : slots) {
      const Register old = out.load(unit_.occurrences.slot(slot));
      if (isReadByCalls(slot, clause)) {
        kept.push_back(old);
      } else {
        roots.push_back(unit_.occurrences.slot(slot));
        out.add({.op = Op::ClearSlot, .id = slot});
      }
    }
    matched.evaluator.acquire(roots, values);
    const std::vector<Register> results = matched.evaluator.values(values);
    for (std::size_t index = 0; index < slots.size(); ++index) {
      out.add({.op = Op::StoreSlot, .id = slots[index], .operands = {results[index]}});
    }
    for (const Register old : kept) out.act(Routine::releaseTerm, {old});
    next.operands.assign(results.begin() + std::ssize(slots), results.end());
    out.add(std::move(next));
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

  /// The instruction that goes on with the new control, whose operands it adds to `values`.
  Instruction planNext(const Control& old, Expression items, std::vector<Expression>& values) {
    const bool isUnchanged = items.is(Routine::append) && items.operands[0].isSameLeaf(old.top) &&
                             items.operands[1].isSameLeaf(old.rest);
    const bool isSplit = isUnchanged || items.is(Routine::push);
    markLocated(items);
    if (!isSplit && sets_.contains(items.heads, symbols::kSequence)) {
      values.push_back(std::move(items));
      return {.op = Op::Resume};
    }
    Expression rest = isSplit ? std::move(items.operands[1]) : unit_.word(kEmptyK);
    Expression top = isSplit ? std::move(items.operands[0]) : std::move(items);
    Instruction next{.op = Op::Dispatch};
    if (top.kind == Kind::Build && unboxedEntry(top.symbol()) != kNoProcedure) {
      next = {.op = Op::TailCall, .id = unboxedEntry(top.symbol())};
      values.insert(values.end(), top.operands.begin(), top.operands.end());
    } else {
      const auto holdsTop = [&](SetId heads) { return sets_.isSubset(top.heads, heads); };
      if (top.heads != SetId::Empty && std::ranges::any_of(classes_, holdsTop)) {
        next = {.op = Op::TailCall, .id = code_.entries[sets_.members(top.heads)[0]]};
      }
      values.push_back(std::move(top));
    }
    values.push_back(std::move(rest));
    return next;
  }

  Unit& unit_;
  Code& code_;
  SymbolSets& sets_;
  std::vector<Clause> clauses_;
  std::vector<const Clause*> ordered_;
  SetId items_ = SetId::Empty;
  std::vector<SetId> classes_;
  std::map<SymbolId, ProcedureId> unboxed_;
  std::vector<SymbolId> wanted_;
};

}  // namespace

void markLocated(Expression& items) {
  items.located = true;
  if (items.is(Routine::push)) items.value = static_cast<std::uint64_t>(Routine::pushLocated);
  if (items.kind == Kind::Call || items.kind == Kind::Hook) return;
  std::ranges::for_each(items.operands, markLocated);
}

void compileSteps(Unit& unit) { StepCompiler(unit).compile(); }

}  // namespace kiln
