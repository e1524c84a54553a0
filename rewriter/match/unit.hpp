// What the stages of the compiler share while they make one `Code`.
#pragma once

#include <map>

#include "rewriter/machine/engine.hpp"
#include "rewriter/match/clause.hpp"
#include "rewriter/match/code.hpp"
#include "rewriter/match/functions.hpp"

namespace kiln {

struct Unit {
  Unit(const System& rules, const Functions& analysis, CompileOptions chosen)
      : system(rules),
        signature(rules.signature),
        functions(analysis),
        options(chosen),
        sets(rules.signature) {}

  Expression word(Term term) { return {Expression::Kind::Word, term.bits, sets.of(term.symbol())}; }
  Expression number(std::int64_t value) { return word(Term::small(value)); }
  Expression routine(Routine which, SetId heads, std::vector<Expression> operands) const {
    return {Expression::Kind::Routine, static_cast<std::uint64_t>(which), heads,
            std::move(operands)};
  }
  /// A routine whose value has this head.
  Expression routine(Routine which, SymbolId head, std::vector<Expression> operands) {
    return routine(which, sets.of(head), std::move(operands));
  }
  Expression test(Routine which, std::vector<Expression> operands) {
    return routine(which, symbols::kBool, std::move(operands));
  }

  Expression choice(Expression condition, Expression then, Expression otherwise);
  Expression negation(Expression condition);
  Expression equality(Expression left, Expression right);
  Expression hasHead(Expression subject, SetId heads);
  /// A free constructor, with no equation applied.
  Expression construction(SymbolId symbol, std::vector<Expression> operands);
  /// The overloads that the constructor may come out as over these operands; the last is certain.
  std::vector<SymbolId> overloadsFor(SymbolId symbol, const std::vector<Expression>& operands);
  /// `front ~> back`.
  Expression sequence(Expression front, Expression back);
  /// The heads of a term of an A or AC operator: the operator, its unit, or a lone element.
  SetId collapsedHeads(SymbolId symbol);

  const System& system;
  const Signature& signature;
  const Functions& functions;
  CompileOptions options;
  SymbolSets sets;
  Occurrences occurrences;
  Code code;
  std::map<std::vector<SetId>, std::uint32_t> symbolTableIds;
};

}  // namespace kiln
