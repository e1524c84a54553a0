#include <algorithm>
#include <numeric>

#include "rewriter/match/lowering.hpp"
#include "rewriter/match/matcher.hpp"
#include "rewriter/match/procedures.hpp"

namespace kiln {
namespace {

using Kind = Expression::Kind;

std::vector<Register> firstRegisters(std::size_t count) {
  std::vector<Register> registers(count);
  std::iota(registers.begin(), registers.end(), 0);
  return registers;
}

/// A call of itself in tail position is a loop. So is one under constructors, as in
/// `cons(X, f(L))`: the node is built with a hole, which the next round fills.
class FunctionEmitter {
 public:
  FunctionEmitter(Unit& unit, SymbolId symbol, std::size_t arity,
                  const std::vector<Clause>& clauses)
      : unit_(unit), symbol_(symbol), arity_(arity), clauses_(clauses), out_(unit, symbol, arity) {}

  Procedure emit() && {
    chains_ = std::ranges::any_of(
        clauses_, [&](const Clause& clause) { return leavesHole(clause.values[0]); });
    if (chains_) {
      first_ = out_.reserve();
      hole_ = out_.reserve();
      out_.setWord(hole_, kAbsent);
    }
    start_ = out_.label();
    out_.mark(start_);
    emitMatcher(
        unit_, out_, buildGraph(unit_, inOrderOfTrial(clauses_), {}),
        {.onMatch = [&](Matched& matched) { commit(matched); },
         .onFailure =
             [&] {
               out_.giveBack(out_.service(Service::NoRule, symbol_, firstRegisters(arity_)));
             }});
    return std::move(out_).finish();
  }

 private:
  bool isLoop(const Expression& value) const {
    return value.kind == Kind::Call && value.symbol() == symbol_ && unit_.options.optimise &&
           !unit_.signature[symbol_].memo;
  }

  /// The operand to leave as a hole: the last that is computed, so that the order of calls is kept.
  std::optional<std::size_t> holeIn(const Expression& value) const {
    if (value.kind != Kind::Build) return std::nullopt;
    for (std::size_t index = value.operands.size(); index-- > 0;) {
      const Expression& operand = value.operands[index];
      if (operand.isLeaf()) continue;
      return isLoop(operand) || holeIn(operand) ? std::optional(index) : std::nullopt;
    }
    return std::nullopt;
  }

  bool leavesHole(const Expression& value) const {
    if (value.kind != Kind::If) return holeIn(value).has_value();
    return leavesHole(value.operands[1]) || leavesHole(value.operands[2]);
  }

  void commit(Matched& matched) {
    for (std::uint32_t index = 0; index < arity_; ++index) {
      matched.owned.push_back(unit_.occurrences.argument(index));
    }
    matched.evaluator.acquire(matched.owned, matched.clause.values);
    finishWith(matched.evaluator, matched.clause.values[0]);
  }

  void finishWith(Evaluator& evaluator, const Expression& value) {
    if (value.kind == Kind::If) {
      evaluator.branch(value, [&](const Expression& chosen) { finishWith(evaluator, chosen); });
    } else if (isLoop(value)) {
      out_.add({.op = Op::Loop, .target = start_, .operands = evaluator.values(value.operands)});
    } else if (value.kind == Kind::Call) {
      callLast(unit_.code.functions[value.symbol()], evaluator.values(value.operands));
    } else if (const auto hole = holeIn(value)) {
      std::vector<Expression> operands = value.operands;
      operands[*hole] = unit_.word(kAbsent);
      const Register node = evaluator.build(value.symbol(), false, evaluator.values(operands));
      out_.add({.op = Op::Chain,
                .id = static_cast<std::uint32_t>(*hole),
                .operands = {first_, hole_, node}});
      finishWith(evaluator, value.operands[*hole]);
    } else {
      const Register result = evaluator.value(value);
      ifThereIsAHole([&] { return result; });
      out_.giveBack(result);
    }
  }

  void callLast(ProcedureId callee, const std::vector<Register>& arguments) {
    ifThereIsAHole(
        [&] { return out_.compute({.op = Op::Call, .id = callee, .operands = arguments}); });
    out_.add({.op = Op::TailCall, .id = callee, .operands = arguments});
  }

  /// Fills it and returns the chain.
  void ifThereIsAHole(const std::function<Register()>& filling) {
    if (!chains_) return;
    const Label noHole = out_.label();
    out_.jumpIfWord(hole_, kAbsent, noHole);
    out_.add({.op = Op::Plug, .operands = {first_, hole_, filling()}});
    out_.giveBack(first_);
    out_.mark(noHole);
  }

  Unit& unit_;
  SymbolId symbol_;
  std::size_t arity_;
  const std::vector<Clause>& clauses_;
  Assembler out_;
  Label start_ = 0;
  bool chains_ = false;
  Register first_ = 0;
  Register hole_ = 0;
};

/// A constructor that none of its equations rewrites stands as it is.
Clause buildingClause(Unit& unit, SymbolId symbol) {
  std::vector<Expression> arguments;
  for (const SortId sort : unit.signature[symbol].arguments) {
    const auto argument = static_cast<std::uint64_t>(unit.occurrences.argument(arguments.size()));
    arguments.push_back({Kind::Occurrence, argument, unit.sets.ofSort(sort)});
  }
  return {.priority = std::numeric_limits<int>::max(),
          .values = {unit.construction(symbol, std::move(arguments))}};
}

Procedure compileEquations(Unit& unit, SymbolId id) {
  const Symbol& symbol = unit.signature[id];
  std::vector<Clause> clauses;
  for (const RuleId rule : unit.functions.equations(id)) {
    clauses.push_back(Lowering(unit, unit.system.equations[rule], rule).equation(symbol.arguments));
  }
  if (symbol.kind != SymbolKind::Function) clauses.push_back(buildingClause(unit, id));
  return FunctionEmitter(unit, id, symbol.arguments.size(), clauses).emit();
}

/// The key is the arguments, and the slots that the function may read.
Procedure memoize(Unit& unit, SymbolId id, ProcedureId inner) {
  const std::vector<Register> arguments = firstRegisters(unit.signature[id].arguments.size());
  const std::uint32_t table = unit.code.memoTables++;
  Assembler out(unit, id, arguments.size());
  std::vector<Register> key = arguments;
  for (const SlotId slot : unit.functions.slotsRead(id)) {
    key.push_back(out.load(unit.occurrences.slot(slot)));
  }
  const Register result = out.service(Service::Recall, table, key);
  const Label known = out.label();
  out.jumpUnlessWord(result, kAbsent, known);
  for (const Register argument : arguments) out.act(Routine::retainTerm, {argument});
  out.add({.op = Op::Call, .result = result, .id = inner, .operands = arguments});
  key.push_back(result);
  out.service(Service::Remember, table, key);
  out.mark(known);
  for (const Register argument : arguments) out.act(Routine::releaseTerm, {argument});
  out.giveBack(result);
  return std::move(out).finish();
}

}  // namespace

std::vector<const Clause*> inOrderOfTrial(const std::vector<Clause>& clauses) {
  std::vector<const Clause*> ordered;
  for (const Clause& clause : clauses) ordered.push_back(&clause);
  std::ranges::stable_sort(ordered, {}, &Clause::priority);
  return ordered;
}

void compileFunctions(Unit& unit) {
  Code& code = unit.code;
  std::vector<SymbolId> defined;
  code.functions.assign(unit.signature.symbols().size(), kNoProcedure);
  for (std::size_t id = 0; id < code.functions.size(); ++id) {
    if (unit.functions.evaluation(id) != Evaluation::Equations) continue;
    code.functions[id] = defined.size();
    defined.push_back(id);
  }
  code.procedures.resize(defined.size());
  for (const SymbolId id : defined) {
    Procedure procedure = compileEquations(unit, id);
    if (unit.signature[id].memo) {
      code.procedures.push_back(std::move(procedure));
      procedure = memoize(unit, id, code.procedures.size() - 1);
    }
    code.procedures[code.functions[id]] = std::move(procedure);
  }
}

Procedure compileExpression(Unit& unit, const Pattern& pattern, std::size_t variables) {
  const Rule rule{.results = {pattern}};
  const std::vector<Clause> clauses = {Lowering(unit, rule, 0).expression(variables)};
  return FunctionEmitter(unit, symbols::kAbsent, variables, clauses).emit();
}

}  // namespace kiln
