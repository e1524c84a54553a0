#include "semantics/passes/rules.hpp"

#include <algorithm>

#include "semantics/passes/alternatives.hpp"
#include "semantics/passes/cell_context.hpp"
#include "semantics/passes/cell_lowering.hpp"
#include "semantics/passes/focus.hpp"
#include "semantics/passes/macros.hpp"
#include "semantics/passes/normalizers.hpp"

namespace kiln {
namespace {

constexpr int kAfterOwnRules = 1000;

void forbidRewrite(const Vocabulary& words, const Ast& tree, const char* place) {
  if (const Ast* rewrite = findRewrite(tree)) {
    words.reject(rewrite->span, std::string("a rewrite cannot be within ") + place);
  }
}

void checkRewrites(const Vocabulary& words, const Sentence& rule) {
  if (findRewrite(rule.body) == nullptr) {
    words.reject(rule.body.span, "this rule rewrites nothing", "a rule has at least one `=>`");
  }
  forEachNode(rule.body, [&](const Ast& node) {
    if (node.kind == AstKind::WithContext)
      forbidRewrite(words, node.children[1], "the context of a function");
    if (node.kind == AstKind::As) forbidRewrite(words, node, "an `#as` pattern");
    if (node.kind != AstKind::Rewrite) return;
    for (const Ast& side : node.children) forbidRewrite(words, side, "another rewrite");
  });
  if (rule.condition) forbidRewrite(words, *rule.condition, "a condition");
}

void forbidMacros(const Vocabulary& words, const Ast& expansion) {
  forEachNode(expansion, [&](const Ast& node) {
    if (node.kind == AstKind::Apply &&
        declaresMacro(words.tables().syntax.productions[node.production].attributes)) {
      words.reject(node.span, "no rule of this macro matches here",
                   "a macro is expanded before the run; to choose by values, make it a `function`");
    }
  });
}

/// The sentence with its macros expanded, once for each of its alternatives.
std::vector<Sentence> expanded(const Vocabulary& words, Sentence sentence) {
  nameWildcards(sentence);
  MacroExpander(words.tables(), words.signature()).expand(sentence);
  forbidMacros(words, sentence.body);
  if (sentence.condition) forbidMacros(words, *sentence.condition);
  nameWildcards(sentence);
  std::vector<Sentence> sentences;
  for (Ast& body : splitAlternatives(words.tables().sources, std::move(sentence.body))) {
    sentence.body = std::move(body);
    sentences.push_back(sentence);
  }
  return sentences;
}

void prepareCells(RuleLowering& lowering, Sentence& sentence) {
  for (Ast* tree : {&sentence.body, sentence.condition ? &*sentence.condition : nullptr}) {
    if (tree == nullptr) continue;
    completeCells(lowering.words.tables(), *tree);
    lowering.cells().survey(*tree);
  }
}

std::vector<SlotPattern> lowerSlots(RuleLowering& lowering, const Ast& root, Side side) {
  std::vector<SlotPattern> slots;
  for (Pattern& field : lowering.cells().fields(root, side)) {
    slots.push_back({static_cast<SlotId>(slots.size()), std::move(field)});
  }
  return slots;
}

void lowerConditions(RuleLowering& lowering, const SourceRule& rule) {
  const Vocabulary& words = lowering.words;
  for (const SortCondition& condition : rule.sortConditions) {
    const Ast subject = variableTree(condition.variable, sorts::kK, rule.sentence.span);
    Pattern test = words.sortTest(lowering.lower(subject, Side::Right), condition.sort);
    lowering.draft.rule.conditions.push_back(
        {condition.holds ? test : words.call(Primitive::BoolNot, {test})});
  }
  if (!rule.sentence.condition) return;
  lowering.require(*rule.sentence.condition);
  if (!lowering.draft.rule.bindings.empty()) {
    words.reject(rule.sentence.condition->span, "a condition cannot use a fresh value",
                 "fresh values are made only once the rule is chosen");
  }
}

Draft finish(RuleLowering& lowering) {
  lowering.draft.dropIdleSlots(lowering.words.signature(), slotSorts(lowering.words.layout()));
  return std::move(lowering.draft);
}

Draft lowerStep(const Vocabulary& words, Emitter& emitter, SourceRule source) {
  Ast& root = source.sentence.body;
  root = withinRoot(words.tables(), std::move(root));
  RuleLowering lowering(words, &emitter, Purpose::Step);
  prepareCells(lowering, source.sentence);
  Rule& step = lowering.draft.rule;
  step.reads = lowerSlots(lowering, root, Side::Left);
  lowerConditions(lowering, source);
  step.writes = lowerSlots(lowering, root, Side::Right);

  const auto advance = [&](const Supply& supply, SlotId slot) {
    step.reads.push_back({slot, *supply.first});
    step.writes.push_back({slot, lowering.next(supply)});
  };
  if (lowering.freshNumbers.first) advance(lowering.freshNumbers, words.layout().counter);
  if (lowering.threadNumbers.first) advance(lowering.threadNumbers, words.layout().threads->nextId);
  return focusStep(words, finish(lowering));
}

std::vector<Draft> lowerEquation(const Vocabulary& words, Emitter& emitter, SourceRule source) {
  Ast& body = source.sentence.body;
  const bool hasContext = body.kind == AstKind::WithContext;
  if (hasContext) body.children[1] = withinRoot(words.tables(), std::move(body.children[1]));
  RuleLowering lowering(words, &emitter, Purpose::Equation);
  prepareCells(lowering, source.sentence);

  const Ast& rewrite = hasContext ? body.children[0] : body;
  const Ast* left = &rewrite;
  while (left->kind == AstKind::Rewrite || left->kind == AstKind::Cast)
    left = left->children.data();
  Pattern call = lowering.lower(*left, Side::Left);
  if (call.kind != Pattern::Kind::Apply) {
    words.reject(rewrite.span, "the left side of this rule must be one call or constructor",
                 "`#as` may be on its arguments");
  }
  Rule& equation = lowering.draft.rule;
  equation.function = call.symbol;
  equation.arguments = std::move(call.children);
  if (hasContext) equation.reads = lowerSlots(lowering, body.children[1], Side::Left);
  lowerConditions(lowering, source);
  equation.results.push_back(lowering.lower(rewrite, Side::Right));
  return focusEquation(words, finish(lowering));
}

/// Whether the rule defines a function or applies `anywhere`, rather than being a step.
bool isEquation(const Vocabulary& words, const Sentence& rule) {
  const Ast& head = leftHead(rule.body);
  if (head.kind == AstKind::SortTest) return true;
  if (head.kind == AstKind::CellInitializer) {
    words.reject(head.span, "a rule for a cell's initializer is not supported",
                 "in the configuration, let the cell start with a call of a function");
  }
  const bool anywhere = rule.attributes.has("anywhere");
  if (head.kind == AstKind::Apply) {
    const SymbolId symbol = words.tables().symbolOfProduction[head.production];
    if (anywhere || words.signature()[symbol].kind == SymbolKind::Function) return true;
  }
  if (anywhere)
    words.reject(head.span, "the left side of an `anywhere` rule must start with a constructor");
  if (rule.body.kind == AstKind::WithContext) {
    words.reject(head.span, "only the rule of a function can have `[[ ]]`",
                 "a step names its cells without it");
  }
  return false;
}

/// A function has the rules of its narrower overloads too. Where only their name makes them
/// overloads, its own rules come first.
void emitForWiderOverloads(const Vocabulary& words, Emitter& emitter, const Draft& equation,
                           Span span) {
  const Signature& signature = words.signature();
  const Symbol& narrow = signature[equation.rule.function];
  if (narrow.kind != SymbolKind::Function || narrow.overloadKey == 0) return;
  const auto below = [&](SortId a, SortId b) { return signature.isSubsort(a, b); };
  for (SymbolId id = 0; id < signature.symbols().size(); ++id) {
    const Symbol& wide = signature[id];
    if (&wide == &narrow || wide.kind != SymbolKind::Function ||
        wide.overloadKey != narrow.overloadKey || !below(narrow.sort, wide.sort) ||
        !std::ranges::equal(narrow.arguments, wide.arguments, below))
      continue;
    const Attributes& attributes =
        words.tables().syntax.productions[words.tables().productionOfSymbol[id]].attributes;
    Draft copy = equation;
    copy.rule.function = id;
    if (!attributes.has("overload") && !attributes.has("klabel"))
      copy.rule.priority += kAfterOwnRules;
    emitter.emit(std::move(copy), {.span = span, .kind = RuleKind::Generated});
  }
}

}  // namespace

void lowerRule(const Vocabulary& words, Emitter& emitter, SourceRule rule) {
  checkRewrites(words, rule.sentence);
  const int priority = priorityOf(words.tables().sources, rule.sentence.attributes);
  const RuleInfo info{std::string(rule.sentence.attributes.value("label")), rule.sentence.span,
                      rule.kind};
  const auto emit = [&](Draft draft) {
    draft.rule.priority = priority;
    for (Draft& each : extendEquation(words.tables(), words.signature(), std::move(draft))) {
      emitter.emit(std::move(each), info);
    }
  };
  for (Sentence& sentence : expanded(words, std::move(rule.sentence))) {
    rule.sentence = std::move(sentence);
    if (isEquation(words, rule.sentence)) {
      for (Draft& equation : lowerEquation(words, emitter, rule)) {
        equation.rule.priority = priority;
        emitForWiderOverloads(words, emitter, equation, info.span);
        emit(std::move(equation));
      }
    } else {
      emit(lowerStep(words, emitter, rule));
    }
  }
}

Rule lowerInitialSlots(const Vocabulary& words, Emitter& emitter) {
  RuleLowering lowering(words, &emitter, Purpose::InitialSlots);
  for (const ConfigurationVariable& variable : words.tables().variables) {
    lowering.scope["$" + variable.name] = lowering.draft.addVariable(variable.sort);
  }
  const CellLayout& layout = words.layout();
  std::vector<Pattern> slots = lowering.cells().initialFields(kRootCell, {});
  slots.resize(layout.slots.size(), Pattern::apply(symbols::kAbsent));
  slots[layout.counter] = words.call(Primitive::CounterGet);
  if (layout.threads) slots[layout.threads->nextId] = lowering.next(lowering.threadNumbers);
  lowering.draft.rule.results = std::move(slots);
  callNormalizers(words.tables(), lowering.draft.rule);
  return std::move(lowering.draft.rule);
}

LoweredQuery lowerQuery(const Vocabulary& words, Sentence pattern) {
  forbidRewrite(words, pattern.body, "a pattern");
  std::map<std::string, Ast> named;
  forEachNode(pattern.body, [&](const Ast& node) {
    if (node.kind == AstKind::Variable && !node.text.starts_with('_'))
      named.emplace(node.text, node);
  });
  LoweredQuery query;
  for (const auto& [name, variable] : named) query.variables.push_back(variable);

  for (Sentence& sentence : expanded(words, std::move(pattern))) {
    SourceRule source{std::move(sentence)};
    source.sentence.body = withinRoot(words.tables(), std::move(source.sentence.body));
    RuleLowering lowering(words, nullptr, Purpose::Observation);
    prepareCells(lowering, source.sentence);
    lowering.draft.rule.reads = lowerSlots(lowering, source.sentence.body, Side::Left);
    lowerConditions(lowering, source);
    for (const Ast& variable : query.variables) {
      lowering.draft.rule.results.push_back(lowering.lower(variable, Side::Right));
    }
    Draft draft = finish(lowering);
    callNormalizers(words.tables(), draft.rule);
    draft.renumber();
    query.rules.push_back(std::move(draft.rule));
  }
  return query;
}

}  // namespace kiln
