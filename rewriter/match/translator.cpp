#include "rewriter/match/translator.hpp"

#include <algorithm>

#include "rewriter/match/parts.hpp"
#include "rewriter/match/primitives.hpp"
#include "rewriter/system/ground.hpp"
#include "rewriter/term/errors.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {

using Kind = Expression::Kind;

Expression Translator::translate(const Pattern& pattern) {
  checkStack();
  switch (pattern.kind) {
    case Pattern::Kind::Variable:
      return variable(pattern.variable);
    case Pattern::Kind::Literal:
      return constant(pattern);
    case Pattern::Kind::Apply:
      return application(pattern);
    case Pattern::Kind::HasSort:
      return unit_.hasHead(translate(pattern.children[0]), unit_.sets.ofSort(pattern.sort));
    case Pattern::Kind::FreshName:
      return unit_.routine(Routine::freshName, pattern.symbol,
                           {unit_.word(Term::atom(pattern.symbol))});
    case Pattern::Kind::Both:
      break;
  }
  throw RuleError("a pattern with two forms can be matched but not built", rule_.source);
}

Expression Translator::translateAsIs(const Pattern& pattern) {
  asIs_ = true;
  Expression value = translate(pattern);
  asIs_ = false;
  return value;
}

Expression Translator::occurrence(OccurrenceId id) {
  const Occurrence way = unit_.occurrences[id];
  if (way.kind == Occurrence::Kind::Word) return unit_.word({way.value});
  return {Kind::Occurrence, static_cast<std::uint64_t>(id), clause_.known.at(id)};
}

Expression Translator::variable(VariableId id) {
  const auto found = variables_.find(id);
  if (found == variables_.end()) {
    throw RuleError("this rule uses a variable that matching does not bind", rule_.source);
  }
  const Expression& value = found->second;
  return value.kind == Kind::Occurrence ? occurrence(value.occurrence()) : value;
}

bool Translator::isBound(const Pattern& pattern) const {
  checkStack();
  if (pattern.kind == Pattern::Kind::Variable) return isBound(pattern.variable);
  return pattern.kind != Pattern::Kind::Both &&
         std::ranges::all_of(pattern.children,
                             [&](const Pattern& child) { return isBound(child); });
}

void Translator::bindRemainder(VariableId variable, Remainder remainder) {
  if (unit_.options.optimise) remainders_[variable] = std::move(remainder);
}

bool Translator::isGround(const Pattern& pattern) const {
  checkStack();
  if (pattern.kind == Pattern::Kind::Literal) return true;
  return pattern.kind == Pattern::Kind::Apply &&
         unit_.signature[pattern.symbol].kind == SymbolKind::Constructor &&
         unit_.functions.evaluation(pattern.symbol) == Evaluation::Constructor &&
         std::ranges::all_of(pattern.children,
                             [&](const Pattern& child) { return isGround(child); });
}

Expression Translator::constant(const Pattern& pattern) {
  Owned term;
  try {
    term = buildGround(unit_.signature, pattern);
  } catch (const EvaluationError& error) {
    throw RuleError(error.what(), rule_.source);
  }
  std::vector<Pattern>& constants = unit_.code.constants;
  if (!term->isNode()) {
    // Loading the code must enter a token's text in the table of tokens.
    if (unit_.signature[term->symbol()].kind == SymbolKind::Token) constants.push_back(pattern);
    return unit_.word(term);
  }
  constants.push_back(pattern);
  return {Kind::Constant, constants.size() - 1, unit_.sets.of(term->symbol())};
}

Expression Translator::application(const Pattern& pattern) {
  if (unit_.options.optimise) {
    for (const auto& [matched, id] : matched_) {
      if (isSameTerm(*matched, pattern)) return occurrence(id);
    }
    if (isGround(pattern)) return constant(pattern);
  }
  if (const auto joins = collectionOf(unit_.signature, pattern)) return collection(*joins, pattern);

  std::vector<Expression> operands;
  operands.reserve(pattern.children.size());
  for (const Pattern& child : pattern.children) operands.push_back(translate(child));
  const Symbol& symbol = unit_.signature[pattern.symbol];
  const bool isFunction = symbol.kind == SymbolKind::Function;
  switch (asIs_ && !isFunction ? Evaluation::Constructor
                               : unit_.functions.evaluation(pattern.symbol)) {
    case Evaluation::Primitive:
      return primitiveCall(unit_, symbol, std::move(operands));
    case Evaluation::Hook:
      return {Kind::Hook, pattern.symbol, unit_.sets.ofSort(symbol.sort), std::move(operands)};
    case Evaluation::Equations: {
      // The equations of a constructor may come from a wider overload.
      const SortId sort = isFunction || symbol.sort == sorts::kK ? symbol.sort : sorts::kKItem;
      return {Kind::Call, pattern.symbol, unit_.sets.ofSort(sort), std::move(operands)};
    }
    case Evaluation::Constructor:
      break;
  }
  if (symbol.theory != Theory::C) return unit_.construction(pattern.symbol, std::move(operands));
  operands.insert(operands.begin(), unit_.word(Term::atom(pattern.symbol)));
  return unit_.routine(Routine::orderedPair, pattern.symbol, std::move(operands));
}

}  // namespace kiln
