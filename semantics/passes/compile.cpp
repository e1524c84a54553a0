#include "semantics/passes/compile.hpp"

#include <algorithm>

#include "configurations/heap.hpp"
#include "semantics/lint/lint.hpp"
#include "semantics/passes/configuration.hpp"
#include "semantics/passes/contexts.hpp"
#include "semantics/passes/counter.hpp"
#include "semantics/passes/focus.hpp"
#include "semantics/passes/macros.hpp"
#include "semantics/passes/normalizers.hpp"
#include "semantics/passes/predicates.hpp"
#include "semantics/passes/rules.hpp"
#include "semantics/passes/strictness.hpp"
#include "semantics/passes/symbols.hpp"
#include "semantics/passes/trees.hpp"

namespace kiln {
namespace {

constexpr std::size_t kMostErrors = 20;

/// The signature, the cells and the macros, given all the rules with their contexts resolved.
void declare(CompiledDefinition& compiled, std::vector<Sentence>& configurations,
             std::vector<SourceRule>& rules) {
  DefinitionTables& tables = compiled.tables;
  std::vector<const Sentence*> sentences;
  std::size_t wildcards = 0;
  for (Sentence& configuration : configurations) {
    wildcards = nameWildcards(configuration, wildcards);
    sentences.push_back(&configuration);
  }
  for (const SourceRule& rule : rules) sentences.push_back(&rule.sentence);

  Signature& signature = compiled.system.signature;
  signature = declareSymbols(tables, sentences);
  widenFreezers(tables.syntax);
  declareCells(tables, signature, configurations);
  declarePrimitives(signature);
  declarePredicates(signature, rules);
  declareNormalizers(tables, signature, rules);
  signature.close();

  collectMacros(tables, signature, rules);
  MacroExpander expander(tables, signature);
  for (Ast& declaration : tables.cellDeclarations) {
    for (Ast& content : declaration.children) expander.expand(content);
  }
}

/// Goes on after a faulty rule, so that one pass reports several.
void lowerRules(const Vocabulary& words, Emitter& emitter, std::vector<SourceRule> rules) {
  std::vector<Diagnostic> errors;
  for (SourceRule& rule : rules) {
    try {
      lowerRule(words, emitter, std::move(rule));
    } catch (const SourceError& error) {
      const Diagnostic& fault = error.diagnostics().front();
      if (std::ranges::count(errors, fault.span, &Diagnostic::span) == 0) errors.push_back(fault);
      if (errors.size() == kMostErrors) break;
    }
  }
  if (!errors.empty()) throw SourceError(words.tables().sources, std::move(errors));
}

void checkHeapAccesses(const CompiledDefinition& compiled) {
  const System& system = compiled.system;
  try {
    for (const auto* rules : {&system.equations, &system.steps}) {
      for (const Rule& rule : *rules)
        checkHeapAccess(compiled.tables.layout, system.signature, rule);
    }
  } catch (const RuleError& error) {
    failAtRule(compiled.tables, error);
  }
}

void addWarnings(CompiledDefinition& compiled) {
  std::vector<Diagnostic>& warnings = compiled.tables.warnings;
  lint::checkReachability(compiled, warnings);
  lint::checkTotality(compiled, warnings);
  lint::checkEvaluationOrder(compiled, warnings);
  std::ranges::stable_sort(warnings, {}, [](const Diagnostic& warning) {
    return std::pair(warning.span.file, warning.span.begin);
  });
}

}  // namespace

CompiledDefinition compileDefinition(ParsedDefinition parsed) {
  CompiledDefinition compiled{
      {std::move(parsed.sources), std::move(parsed.syntax), std::move(parsed.warnings)}};
  DefinitionTables& tables = compiled.tables;
  System& system = compiled.system;

  std::vector<SourceRule> rules;
  for (Sentence& sentence : parsed.sentences) {
    lint::checkSentence(tables.syntax, tables.sources, sentence, tables.warnings);
    rules.push_back({std::move(sentence)});
  }
  declarePredicateSorts(tables.syntax);
  resolveStrictness(tables, rules);
  resolveContexts(tables, controlCellName(parsed.configurations), rules);
  declare(compiled, parsed.configurations, rules);

  const Vocabulary words(tables, system.signature);
  Emitter emitter(compiled);
  tables.initialSlots = lowerInitialSlots(words, emitter);
  lowerRules(words, emitter, std::move(rules));
  completePredicates(words, emitter);
  completeNormalizers(tables, system.signature, emitter);
  tables.layout.resultTest = words.predicate(sorts::kKResult);

  system.signature.close();
  tables.productionOfSymbol.resize(system.signature.symbols().size(), kNoProduction);
  system.slots = slotSorts(tables.layout);
  const std::optional<SlotId> control = tables.layout.controlSlot();
  if (control && system.slots[*control] == sorts::kK) system.controlSlot = control;
  checkHeapAccesses(compiled);
  addWarnings(compiled);
  lendCounter(words, compiled);
  return compiled;
}

void failAtRule(const DefinitionTables& tables, const RuleError& error) {
  fail(tables.sources, tables.rules.at(error.source).span, error.what());
}

}  // namespace kiln
