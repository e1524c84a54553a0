#include <algorithm>
#include <span>

#include "rewriter/match/lowering.hpp"
#include "rewriter/match/matcher.hpp"
#include "rewriter/match/procedures.hpp"

namespace kiln {
namespace {

void yieldMatch(Assembler& out, Matched& matched, Label done) {
  const Clause& clause = matched.clause;
  if (clause.origin != OccurrenceId::None) out.act(Routine::locate, {out.load(clause.origin)});
  std::vector<Expression> values = clause.values;
  std::ranges::for_each(std::span(values).first(clause.writes.size()), markLocated);
  matched.evaluator.acquire({}, values);
  std::vector<Register> operands = matched.evaluator.values(values);
  operands.insert(operands.begin(), out.word(Term::small(clause.priority)));
  const Register goOn = out.service(Service::Yield, clause.rule, operands);
  for (const Register value : std::span(operands).subspan(1))
    out.act(Routine::releaseTerm, {value});
  out.jumpIfWord(goOn, kTrue, matched.retry);
  for (const OccurrenceId local : matched.owned) out.act(Routine::releaseTerm, {out.load(local)});
  out.jump(done);
}

}  // namespace

Procedure compileQuery(Unit& unit, const std::vector<Rule>& rules) {
  std::vector<Clause> clauses;
  for (RuleId id = 0; id < rules.size(); ++id) {
    clauses.push_back(Lowering(unit, rules[id], id).step(std::nullopt));
  }
  const std::vector<const Clause*> ordered = inOrderOfTrial(clauses);
  Assembler out(unit, symbols::kAbsent, 0);
  const Label done = out.label();
  const auto unlessOutranked = [&](const Clause& clause) {
    if (clause.priority == ordered[0]->priority) return;
    out.jumpUnless(Routine::admits, {out.word(Term::small(clause.priority))}, done);
  };
  emitMatcher(unit, out, buildGraph(unit, ordered, {.everyMatch = true}),
              {.onTry = unlessOutranked,
               .onMatch = [&](Matched& matched) { yieldMatch(out, matched, done); },
               .onFailure = [&] { out.jump(done); }});
  out.mark(done);
  out.giveBack(out.word(kAbsent));
  return std::move(out).finish();
}

}  // namespace kiln
