#include "rewriter/match/lowering.hpp"

#include <algorithm>

#include "rewriter/match/parts.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/compare.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {

using Kind = Expression::Kind;

Lowering::Lowering(Unit& unit, const Rule& rule, RuleId id)
    : unit_(unit),
      sets_(unit.sets),
      rule_(rule),
      clause_{.rule = id, .priority = rule.priority},
      translator_(unit, rule, clause_) {}

Clause Lowering::equation(const std::vector<SortId>& sorts) && {
  if (rule_.arguments.size() != sorts.size() || rule_.results.size() != 1) {
    throw RuleError("this equation does not fit the declaration of its function", rule_.source);
  }
  for (std::uint32_t index = 0; index < sorts.size(); ++index) {
    match(rule_.arguments[index],
          assume(unit_.occurrences.argument(index), sets_.ofSort(sorts[index])));
  }
  matchSlots(std::nullopt);
  return finish();
}

Clause Lowering::expression(std::size_t variables) && {
  for (VariableId index = 0; index < variables; ++index) {
    translator_.bind(index, assume(unit_.occurrences.argument(index), sets_.any()));
  }
  return finish();
}

Clause Lowering::step(const std::optional<Control>& control) && {
  if (!control) {
    matchSlots(control);
    return finish();
  }
  assumeParameters(control->top);
  assumeParameters(control->rest);
  measureReach();
  matchSlots(control);
  Clause clause = finish();
  const auto written = std::ranges::find(clause.writes, *unit_.system.controlSlot);
  if (written == clause.writes.end()) {
    clause.writes.push_back(*unit_.system.controlSlot);
    clause.values.push_back(unit_.sequence(control->top, control->rest));
  } else {
    std::swap(clause.values[written - clause.writes.begin()], clause.values.back());
    std::swap(*written, clause.writes.back());
  }
  return clause;
}

void Lowering::assumeParameters(const Expression& part) {
  if (part.kind == Kind::Occurrence) assume(part.occurrence(), part.heads);
  for (const Expression& operand : part.operands) assumeParameters(operand);
}

void Lowering::matchSlots(const std::optional<Control>& control) {
  const auto slot = [&](SlotId id) {
    return assume(unit_.occurrences.slot(id),
                  sets_.withAbsent(sets_.ofSort(unit_.system.slots.at(id))));
  };
  // The control slot goes first, because it tells most rules apart.
  for (const SlotPattern& read : rule_.reads) {
    if (read.slot != unit_.system.controlSlot) continue;
    matchControl(read.pattern, control ? *control : split(slot(read.slot)));
  }
  for (const SlotPattern& read : rule_.reads) {
    if (read.slot != unit_.system.controlSlot) match(read.pattern, slot(read.slot));
  }
}

Clause Lowering::finish() {
  settle();
  for (const Condition& condition : rule_.conditions) {
    Expression value = translator_.translate(condition.value);
    if (condition.pattern) {
      match(*condition.pattern, translator_.occurrence(place(value)));
      settle();
    } else {
      check(std::move(value));
    }
  }
  if (!calls_.empty()) {
    throw RuleError(
        "a function on the left side has a variable that nothing else there binds; a call cannot "
        "be matched, so match a variable in its place and make the call on the right side or in "
        "`requires`",
        rule_.source);
  }
  moveSurplusTests();
  for (const Binding& binding : rule_.bindings) {
    Expression value = translator_.translate(binding.value);
    const OccurrenceId local = newLocal(value.heads);
    clause_.bindings.push_back({Goal::Kind::Let, {std::move(value)}, local});
    translator_.bind(binding.variable, translator_.occurrence(local));
  }
  for (const SlotPattern& write : rule_.writes) {
    clause_.writes.push_back(write.slot);
    clause_.values.push_back(translator_.translate(write.pattern));
  }
  for (const Pattern& result : rule_.results) {
    clause_.values.push_back(translator_.translate(result));
  }
  return std::move(clause_);
}

// Each way forward is tried only when all the cheaper ones are exhausted.
void Lowering::settle() {
  while (lookUpElement() || finishBag(false) || compareBound() || scanForElement() ||
         finishBag(true)) {
  }
}

bool Lowering::compareBound() {
  const auto call = std::ranges::find_if(
      calls_, [&](const auto& waiting) { return translator_.isBound(*waiting.first); });
  if (call == calls_.end()) return false;
  check(unit_.equality(std::move(call->second), translator_.translateAsIs(*call->first)));
  calls_.erase(call);
  return true;
}

SetId Lowering::headsOf(const Pattern& pattern) {
  if (pattern.kind == Pattern::Kind::Variable) return sets_.ofSort(pattern.sort);
  if (pattern.kind == Pattern::Kind::Both) {
    checkStack();
    return sets_.intersect(headsOf(pattern.children[0]), headsOf(pattern.children[1]));
  }
  const Symbol& symbol = unit_.signature[pattern.symbol];
  if (const auto collection = collectionOf(unit_.signature, pattern)) {
    if (collection == symbols::kSequence) return sets_.ofSort(sorts::kK);
    return symbol.unit == symbols::kAbsent ? sets_.of(*collection)
                                           : unit_.collapsedHeads(*collection);
  }
  if (symbol.kind == SymbolKind::Function) return sets_.ofSort(symbol.sort);
  return symbol.overloadKey == 0 ? sets_.of(pattern.symbol)
                                 : sets_.of(unit_.signature.narrowings(pattern.symbol));
}

void Lowering::match(const Pattern& pattern, const Expression& subject) {
  checkStack();
  switch (pattern.kind) {
    case Pattern::Kind::Variable:
      return matchVariable(pattern, subject);
    case Pattern::Kind::Literal:
      return matchLiteral(pattern, subject);
    case Pattern::Kind::Both:
      for (const Pattern& child : pattern.children) match(child, subject);
      return;
    case Pattern::Kind::Apply:
      break;
    default:
      throw RuleError("a sort test or a fresh value cannot be matched", rule_.source);
  }
  const Symbol& symbol = unit_.signature[pattern.symbol];
  if (const auto collection = collectionOf(unit_.signature, pattern)) {
    if (collection == symbols::kSequence) {
      matchSequence(flatten(unit_.signature, *collection, pattern), subject);
    } else if (collection == symbols::kList || symbol.theory == Theory::A) {
      matchWord(*collection, pattern, subject);
    } else {
      matchBag(*collection, pattern, subject);
    }
  } else if (symbol.kind == SymbolKind::Function) {
    calls_.emplace_back(&pattern, subject);
  } else if (symbol.theory == Theory::C) {
    matchCommutative(pattern, subject);
  } else {
    matchConstructor(pattern, subject);
  }
}

void Lowering::matchVariable(const Pattern& pattern, const Expression& subject) {
  Expression value = subject;
  const SetId wanted = sets_.ofSort(pattern.sort);
  if (!sets_.isSubset(subject.heads, wanted)) {
    const OccurrenceId id = place(subject);
    require(id, wanted);
    value = translator_.occurrence(id);
  }
  if (translator_.isBound(pattern.variable)) {
    check(unit_.equality(std::move(value), translator_.translate(pattern)));
  } else {
    translator_.bind(pattern.variable, std::move(value));
  }
}

void Lowering::matchLiteral(const Pattern& pattern, const Expression& subject) {
  const OccurrenceId id = place(subject);
  Expression literal = translator_.translate(pattern);
  if (literal.kind == Kind::Word) return requireWord(id, {literal.value});
  require(id, literal.heads);
  const Expression found = translator_.occurrence(id);
  if (unit_.options.optimise) {
    // The graph chooses among many strings by their hashes.
    const Expression hash =
        view(Routine::fingerprint, sets_.of(symbols::kInt), OccurrenceId::None, {found});
    requireWord(hash.occurrence(), Term::small(hashOf(makeLiteral(pattern.symbol, pattern.text))));
  }
  check(unit_.equality(found, std::move(literal)));
}

void Lowering::matchConstructor(const Pattern& pattern, const Expression& subject) {
  const SetId heads = headsOf(pattern);
  const std::vector<Pattern>& children = pattern.children;
  if (subject.kind == Kind::Build && sets_.contains(heads, subject.symbol())) {
    for (std::size_t index = 0; index < children.size(); ++index) {
      match(children[index], subject.operands[index]);
    }
    return;
  }
  const std::vector<SortId>& sorts = unit_.signature[pattern.symbol].arguments;
  if (children.size() != sorts.size()) {
    throw RuleError("a constructor has the wrong number of arguments", rule_.source);
  }
  const OccurrenceId id = place(subject);
  if (children.empty()) return require(id, heads);
  // Even where the sorts leave no other head, a term is tested before it is taken apart.
  if (!clause_.arities.contains(id)) clause_.known[id] = sets_.withAbsent(clause_.known[id]);
  require(id, heads);
  clause_.arities[id] = children.size();
  translator_.noteMatch(pattern, id);
  for (std::uint32_t index = 0; index < children.size(); ++index) {
    match(children[index], assume(unit_.occurrences.child(id, index), sets_.ofSort(sorts[index])));
  }
}

void Lowering::matchCommutative(const Pattern& pattern, const Expression& subject) {
  const OccurrenceId id = place(subject);
  clause_.known[id] = sets_.withAbsent(clause_.known[id]);
  require(id, sets_.of(pattern.symbol));
  translator_.noteMatch(pattern, id);
  const std::vector<SortId>& sorts = unit_.signature[pattern.symbol].arguments;
  const SetId heads = sets_.unite(sets_.ofSort(sorts[0]), sets_.ofSort(sorts[1]));
  const auto child = [&](std::uint32_t index) {
    return assume(unit_.occurrences.child(id, index), heads);
  };
  const Expression first = choose(unit_.number(0), unit_.choice(unit_.equality(child(0), child(1)),
                                                                unit_.number(0), unit_.number(1)));
  const Expression second = sum(Routine::subtract, unit_.number(1), first);
  const Expression pair = translator_.occurrence(id);
  match(pattern.children[0], view(Routine::childAt, heads, id, {pair, first}));
  match(pattern.children[1], view(Routine::childAt, heads, id, {pair, second}));
}

}  // namespace kiln
