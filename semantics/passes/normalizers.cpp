#include "semantics/passes/normalizers.hpp"

#include <algorithm>

#include "semantics/passes/emitter.hpp"
#include "semantics/passes/trees.hpp"
#include "semantics/passes/vocabulary.hpp"

namespace kiln {
namespace {

bool isApplicationOf(const Pattern& pattern, SymbolId symbol) {
  return pattern.kind == Pattern::Kind::Apply && pattern.symbol == symbol;
}

/// `covered`: the pattern is part of what a call of the normalizer is given already.
void wrapChains(const Normalizer& normalizer, Pattern& value, bool covered = false) {
  checkStack();
  const bool isChain = isApplicationOf(value, normalizer.constructor);
  const bool covers =
      isApplicationOf(value, normalizer.function) || (isChain && normalizer.associative);
  for (Pattern& child : value.children) wrapChains(normalizer, child, covers);
  if (isChain && !covered) value = Pattern::apply(normalizer.function, {value});
}

/// A variable that took part of a chain may hold a redex itself, wherever it is used next.
void wrapParts(const Normalizer& normalizer, const std::vector<Pattern>& parts, Pattern& value) {
  checkStack();
  if (std::ranges::count(parts, value) != 0) {
    value = Pattern::apply(normalizer.function, {value});
    return;
  }
  const bool isChain = isApplicationOf(value, normalizer.constructor);
  for (Pattern& child : value.children) {
    if (!isChain || child.kind != Pattern::Kind::Variable) wrapParts(normalizer, parts, child);
  }
}

Draft extended(const Normalizer& normalizer, SortId sort, Draft equation, bool before, bool after) {
  Pattern& left = equation.rule.arguments[0];
  Pattern& right = equation.rule.results[0];
  for (const bool atFront : {true, false}) {
    if (!(atFront ? before : after)) continue;
    const Pattern rest = equation.addVariable(sort);
    for (Pattern* side : {&left, &right}) {
      *side =
          Pattern::apply(normalizer.constructor, {atFront ? rest : *side, atFront ? *side : rest});
    }
  }
  right = Pattern::apply(normalizer.function, {right});
  return equation;
}

}  // namespace

void declareNormalizers(DefinitionTables& tables, Signature& signature,
                        const std::vector<SourceRule>& rules) {
  for (const SourceRule& rule : rules) {
    const Ast& head = leftHead(rule.sentence.body);
    if (head.kind != AstKind::Apply || !rule.sentence.attributes.has("anywhere")) continue;
    const SymbolId id = tables.symbolOfProduction[head.production];
    const Symbol constructor = signature[id];
    if (constructor.theory == Theory::Free || normalizerOf(tables, id)) continue;
    const SymbolId function = signature.addSymbol({.name = "#normalize",
                                                   .kind = SymbolKind::Function,
                                                   .sort = constructor.sort,
                                                   .arguments = {constructor.sort}});
    tables.normalizers.push_back({id, function, constructor.theory != Theory::C});
  }
}

void completeNormalizers(const DefinitionTables& tables, const Signature& signature,
                         Emitter& emitter) {
  for (const Normalizer& normalizer : tables.normalizers) {
    Draft identity;
    const Pattern term = identity.addVariable(signature[normalizer.function].sort);
    identity.rule = {.function = normalizer.function,
                     .arguments = {term},
                     .results = {term},
                     .priority = kLastPriority};
    const Span span =
        tables.syntax.productions[tables.productionOfSymbol[normalizer.constructor]].span;
    emitter.emit(std::move(identity), {.span = span, .kind = RuleKind::Generated});
  }
}

std::optional<SymbolId> normalizerOf(const DefinitionTables& tables, SymbolId constructor) {
  const auto found = std::ranges::find(tables.normalizers, constructor, &Normalizer::constructor);
  return found == tables.normalizers.end() ? std::nullopt : std::optional(found->function);
}

std::vector<Draft> extendEquation(const DefinitionTables& tables, const Signature& signature,
                                  Draft equation) {
  Rule& rule = equation.rule;
  const auto normalizer =
      std::ranges::find(tables.normalizers, rule.function, &Normalizer::constructor);
  if (normalizer == tables.normalizers.end()) return {std::move(equation)};
  const Symbol& constructor = signature[rule.function];
  rule.arguments = {Pattern::apply(rule.function, rule.arguments)};
  rule.function = normalizer->function;
  if (!normalizer->associative) return {std::move(equation)};

  std::vector<Pattern> parts =
      Joiner{normalizer->constructor, constructor.unit}.split(rule.arguments[0]);
  std::erase_if(parts, [&](const Pattern& part) {
    return part.kind != Pattern::Kind::Variable ||
           !signature.isSubsort(constructor.sort, part.sort);
  });
  wrapParts(*normalizer, parts, rule.results[0]);
  for (Condition& condition : rule.conditions) wrapParts(*normalizer, parts, condition.value);

  // With a unit, a variable at either end may also match nothing.
  const bool ordered = constructor.theory == Theory::A;
  const auto variant = [&](bool before, bool after) {
    return extended(*normalizer, constructor.sort, equation, before, after);
  };
  if (constructor.unit != symbols::kAbsent) return {variant(ordered, true)};
  if (!ordered) return {variant(false, false), variant(false, true)};
  return {variant(false, false), variant(false, true), variant(true, false), variant(true, true)};
}

void callNormalizers(const DefinitionTables& tables, Rule& rule) {
  for (const Normalizer& normalizer : tables.normalizers) {
    for (Condition& condition : rule.conditions) wrapChains(normalizer, condition.value);
    for (SlotPattern& write : rule.writes) wrapChains(normalizer, write.pattern);
    for (Pattern& result : rule.results) wrapChains(normalizer, result);
  }
}

}  // namespace kiln
