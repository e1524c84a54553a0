#include "rewriter/match/unit.hpp"

#include <algorithm>

namespace kiln {

using Kind = Expression::Kind;

Expression Unit::choice(Expression condition, Expression then, Expression otherwise) {
  if (condition.kind == Kind::Word) return std::move(condition.is(kTrue) ? then : otherwise);
  const SetId heads = sets.unite(then.heads, otherwise.heads);
  Expression result{Kind::If, 0, heads};
  result.operands.reserve(3);
  for (Expression* operand : {&condition, &then, &otherwise}) {
    result.operands.push_back(std::move(*operand));
  }
  return result;
}

Expression Unit::negation(Expression condition) {
  if (condition.kind == Kind::HasHead) {
    return hasHead(std::move(condition.operands[0]),
                   sets.subtract(sets.any(), SetId(condition.value)));
  }
  return choice(std::move(condition), word(kFalse), word(kTrue));
}

Expression Unit::equality(Expression left, Expression right) {
  if (left.isSameLeaf(right)) return word(kTrue);
  const bool bothWords = left.kind == Kind::Word && right.kind == Kind::Word;
  if (bothWords || (left.isLeaf() && right.isLeaf() && !sets.overlap(left.heads, right.heads))) {
    return word(kFalse);
  }
  if (left.kind == Kind::Word) std::swap(left, right);
  return test(Routine::same, {std::move(left), std::move(right)});
}

Expression Unit::hasHead(Expression subject, SetId heads) {
  if (subject.isLeaf() || subject.kind == Kind::Build) {
    if (sets.isSubset(subject.heads, heads)) return word(kTrue);
    if (!sets.overlap(subject.heads, heads)) return word(kFalse);
  }
  return {Kind::HasHead,
          static_cast<std::uint64_t>(heads),
          sets.of(symbols::kBool),
          {std::move(subject)}};
}

// This follows `construct`, which settles the same question for terms.
std::vector<SymbolId> Unit::overloadsFor(SymbolId symbol, const std::vector<Expression>& operands) {
  std::vector<SymbolId> found;
  if (signature.overloads(symbol).size() == 1) return {symbol};
  for (const auto* candidates : {&signature.narrowings(symbol), &signature.overloads(symbol)}) {
    for (const SymbolId candidate : *candidates) {
      bool possible = std::ranges::find(found, candidate) == found.end();
      bool certain = true;
      for (std::size_t index = 0; index < operands.size(); ++index) {
        const SetId wanted = sets.ofSort(signature[candidate].arguments[index]);
        possible = possible && sets.overlap(operands[index].heads, wanted);
        certain = certain && sets.isSubset(operands[index].heads, wanted);
      }
      if (possible || certain) found.push_back(candidate);
      if (certain) return found;
    }
  }
  found.push_back(symbol);
  return found;
}

Expression Unit::construction(SymbolId symbol, std::vector<Expression> operands) {
  const std::vector<SymbolId> candidates = overloadsFor(symbol, operands);
  if (operands.empty()) return word(Term::atom(candidates.front()));
  const bool exact = candidates.size() == 1;
  return {exact ? Kind::Build : Kind::Narrow, exact ? candidates.front() : symbol,
          sets.of(candidates), std::move(operands)};
}

Expression Unit::sequence(Expression front, Expression back) {
  if (front.is(kEmptyK)) return back;
  if (back.is(kEmptyK)) return front;
  const SetId heads = sets.ofSort(sorts::kK);
  if (front.kind == Kind::Occurrence && back.kind == Kind::Occurrence) {
    const Occurrence first = occurrences[front.occurrence()];
    const Occurrence rest = occurrences[back.occurrence()];
    if (first.isView(Routine::head) && rest.isView(Routine::tail) && first.owner == rest.owner) {
      return {Kind::Occurrence, static_cast<std::uint64_t>(first.owner), heads};
    }
  }
  if (front.is(Routine::push)) {
    front.operands[1] = sequence(std::move(front.operands[1]), std::move(back));
    return front;
  }
  Expression joined = routine(sets.mayBeSequence(front.heads) ? Routine::append : Routine::push,
                              heads, {std::move(front)});
  joined.operands.push_back(std::move(back));
  return joined;
}

SetId Unit::collapsedHeads(SymbolId symbol) {
  SetId heads = sets.of(symbol);
  for (const SortId sort : signature[symbol].arguments)
    heads = sets.unite(heads, sets.ofSort(sort));
  const SymbolId unit = signature[symbol].unit;
  return unit == symbols::kAbsent ? heads : sets.unite(heads, sets.of(unit));
}

}  // namespace kiln
