// Adds tests and goals to the clause, leaving out those that are known to hold.
#include <algorithm>

#include "rewriter/match/graph.hpp"
#include "rewriter/match/lowering.hpp"

namespace kiln {
namespace {

using Kind = Expression::Kind;

Goal asGoal(Unit& unit, const Test& test) {
  Expression subject{Kind::Occurrence, static_cast<std::uint64_t>(test.subject), test.possible};
  return {Goal::Kind::Check,
          {test.word ? unit.equality(std::move(subject), unit.word({*test.word}))
                     : unit.hasHead(std::move(subject), test.heads)}};
}

}  // namespace

Expression Lowering::assume(OccurrenceId id, SetId heads) {
  const auto [entry, added] = clause_.known.try_emplace(id, heads);
  if (!added) entry->second = sets_.intersect(entry->second, heads);
  return translator_.occurrence(id);
}

OccurrenceId Lowering::newLocal(SetId heads, OccurrenceId owner) {
  const OccurrenceId id = unit_.occurrences.local(locals_++, owner);
  clause_.known[id] = heads;
  return id;
}

OccurrenceId Lowering::place(const Expression& value) {
  if (value.kind == Kind::Occurrence) return value.occurrence();
  if (value.kind == Kind::Word) {
    const OccurrenceId id = unit_.occurrences.word({value.value});
    clause_.known.try_emplace(id, value.heads);
    return id;
  }
  const OccurrenceId id = newLocal(value.heads);
  clause_.goals.push_back({Goal::Kind::Let, {value}, id});
  return id;
}

Expression Lowering::view(Routine routine, SetId heads, OccurrenceId owner,
                          std::initializer_list<Expression> operands) {
  std::array<OccurrenceId, 3> places{};
  std::size_t count = 0;
  for (const Expression& operand : operands) places[count++] = place(operand);
  return assume(unit_.occurrences.view(routine, owner, places), heads);
}

Expression Lowering::choose(Expression first, Expression last) {
  const OccurrenceId id = newLocal(sets_.of(symbols::kInt));
  clause_.goals.push_back({Goal::Kind::Range, {std::move(first), std::move(last)}, id});
  return translator_.occurrence(id);
}

Expression Lowering::sum(Routine operation, Expression left, Expression right) {
  if (right.is(Term::small(0))) return left;
  if (left.kind == Kind::Word && right.kind == Kind::Word) {
    const std::int64_t change = Term{right.value}.smallValue();
    return unit_.number(Term{left.value}.smallValue() +
                        (operation == Routine::add ? change : -change));
  }
  return unit_.routine(operation, symbols::kInt, {std::move(left), std::move(right)});
}

void Lowering::require(OccurrenceId id, SetId heads) {
  const SetId known = clause_.known.at(id);
  if (!sets_.isSubset(known, heads)) addTest({id, sets_.intersect(known, heads), known});
}

void Lowering::requireWord(OccurrenceId id, Term word) {
  const SetId known = clause_.known.at(id);
  addTest({id, sets_.intersect(known, sets_.of(word.symbol())), known, word.bits});
}

void Lowering::addTest(Test test) {
  if (test.heads == SetId::Empty) {
    clause_.possible = false;
    return;
  }
  clause_.known[test.subject] = test.heads;
  if (unit_.occurrences.isLocal(test.subject)) {
    clause_.goals.push_back(asGoal(unit_, test));
    return;
  }
  const auto earlier = std::ranges::find(clause_.tests, test.subject, &Test::subject);
  if (earlier == clause_.tests.end()) {
    clause_.tests.push_back(test);
    return;
  }
  if (earlier->word && test.word && earlier->word != test.word) clause_.possible = false;
  earlier->heads = test.heads;
  if (test.word) earlier->word = test.word;
}

void Lowering::check(Expression condition) {
  std::vector<Expression>& operands = condition.operands;
  if (condition.kind == Kind::Word) {
    if (!condition.is(kTrue)) clause_.possible = false;
    return;
  }
  if (unit_.options.optimise) {
    if (condition.kind == Kind::If && operands[2].is(kFalse)) {
      check(std::move(operands[0]));
      return check(std::move(operands[1]));
    }
    if (!operands.empty() && operands[0].kind == Kind::Occurrence) {
      const OccurrenceId subject = operands[0].occurrence();
      if (condition.kind == Kind::HasHead) return require(subject, SetId(condition.value));
      if (condition.is(Routine::same) && operands[1].kind == Kind::Word) {
        return requireWord(subject, {operands[1].value});
      }
    }
  }
  clause_.goals.push_back({Goal::Kind::Check, {std::move(condition)}});
}

void Lowering::moveSurplusTests() {
  if (clause_.tests.size() <= kMaxTests) return;
  std::vector<Goal> surplus;
  for (const Test& test : std::span(clause_.tests).subspan(kMaxTests)) {
    surplus.push_back(asGoal(unit_, test));
  }
  clause_.tests.resize(kMaxTests);
  clause_.goals.insert(clause_.goals.begin(), surplus.begin(), surplus.end());
}

}  // namespace kiln
