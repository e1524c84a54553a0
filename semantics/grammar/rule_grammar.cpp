// The user's productions, with the notation of rules around and within them.
#include <algorithm>

#include "semantics/grammar/builder.hpp"

namespace kiln {
namespace {

using sorts::kBag;
using sorts::kBool;
using sorts::kK;
using sorts::kOpen;

/// Above K's own identifiers, whose `prec` is 2, and below any `prec(3)`.
constexpr double kVariablePrecedence = 2.5;
constexpr double kBelowAnyPrecedence = -1e9;
constexpr FormSet kNoRewrite = formSet(Form::Rewrite);

bool isTerminal(const ProductionItem& item, std::string_view text) {
  return item.kind == ItemKind::Terminal && item.text == text;
}

/// Rules have parentheses for every sort, so the user's own would only make them ambiguous.
bool isParentheses(const Production& production) {
  const std::vector<ProductionItem>& items = production.items;
  return production.kind == ProductionKind::Bracket && items.size() == 3 &&
         isTerminal(items[0], "(") && isTerminal(items[2], ")");
}

/// For `name(A, B)`, how many terminals there are up to and with the `(`; otherwise 0.
std::size_t callPrefix(const Production& production) {
  const std::vector<ProductionItem>& items = production.items;
  std::size_t prefix = 0;
  while (prefix < items.size() && items[prefix].kind == ItemKind::Terminal) ++prefix;
  if (prefix < 2 || !isTerminal(items[prefix - 1], "(") || !isTerminal(items.back(), ")")) return 0;
  for (std::size_t i = prefix; i + 1 < items.size(); ++i) {
    const bool fits =
        (i - prefix) % 2 == 0 ? items[i].kind == ItemKind::NonTerminal : isTerminal(items[i], ",");
    if (!fits) return 0;
  }
  return prefix;
}

class RuleGrammarMaker {
 public:
  RuleGrammarMaker(const Syntax& syntax, const Sources& sources)
      : syntax_(syntax), builder_(syntax, sources, false) {}

  std::unique_ptr<Grammar> make() {
    for (ProductionId id = 0; id < syntax_.productions.size(); ++id) addProduction(id);
    addSentences();
    addTerms();
    addBinders();
    addMatches();
    addCasts();
    addCalls();
    addCellNotation();
    for (std::uint32_t cell = 0; cell < syntax_.cells.size(); ++cell) addCell(cell);
    return builder_.finish();
  }

 private:
  Slot word(const std::string& text) { return builder_.terminal(text); }
  Slot place(SortId sort, FormSet excluded = 0) { return builder_.place(sort, excluded); }
  void add(const GrammarRule& rule, const std::vector<Slot>& slots) { builder_.add(rule, slots); }

  template <typename Excludes>
  Place placeWithout(SortId sort, FormSet forms, Excludes excludes) const {
    Place admitted = {sort, forms};
    for (ProductionId id = 0; id < syntax_.productions.size(); ++id) {
      if (excludes(syntax_.productions[id])) admitted.excluded.push_back(id);
    }
    return admitted;
  }

  void addProduction(ProductionId id) {
    const Production& production = syntax_.productions[id];
    if (production.kind == ProductionKind::Layout || isParentheses(production)) return;
    std::vector<Slot> slots = builder_.slotsOf(id);
    add(builder_.ruleOf(id), slots);
    if (production.kind != ProductionKind::Plain) return;

    if (const std::size_t prefix = callPrefix(production); prefix > 0 && prefix < slots.size()) {
      GrammarRule record = builder_.ruleOf(id);
      record.form = Form::Record;
      slots.resize(prefix);
      slots.insert(slots.end(), {place(sorts::kFields), word(")")});
      add(record, slots);
    }
    if (production.attributes.has("function") || production.parameter >= 0) return;
    for (std::uint32_t index = 0; index < production.items.size(); ++index) {
      const ProductionItem& item = production.items[index];
      if (item.kind != ItemKind::NonTerminal || item.text.empty()) continue;
      add({Form::Field, item.sort, id, index, -1},
          {word(item.text), word("("), place(production.sort), word(")")});
    }
  }

  void addSentences() {
    const GrammarRule plain = {Form::Sentence, sorts::kSentence};
    const GrammarRule ensured = {Form::Sentence, sorts::kSentence, kNoProduction, kEndsWithEnsures};
    add(plain, {place(kK)});
    add(plain, {place(kK), word("requires"), place(kBool)});
    add(ensured, {place(kK), word("ensures"), place(kBool)});
    add(ensured, {place(kK), word("requires"), place(kBool), word("ensures"), place(kBool)});
    add({.form = Form::Sentence, .sort = sorts::kSentence, .usage = Usage::OldSpelling},
        {place(kK), word("when"), place(kBool)});
    add({.form = Form::WithContext, .sort = kK, .preference = -1},
        {word("["), word("["), place(kK), word("]"), word("]"), place(kBag, kLooseForms)});
  }

  void addTerms() {
    add({Form::Variable},
        {builder_.pattern(R"([!?@]?(_|_?[A-Z][A-Za-z0-9'_]*)|\$[A-Z][A-Za-z0-9'_]*)",
                          {TokenClass::Pattern, kVariablePrecedence, "a variable"})});
    const Place bracketed = placeWithout(kOpen, 0, [](const Production& production) {
      return production.attributes.has(kNotInBrackets);
    });
    add({Form::Bracket}, {word("("), builder_.place(bracketed), word(")")});
    const FormSet context = formSet(Form::WithContext);
    add({Form::Rewrite}, {place(kOpen, formSet(Form::Rewrite, Form::Let) | context), word("=>"),
                          place(kOpen, kNoRewrite)});
    add({Form::Sequence, kK}, {place(kK, formSet(Form::Rewrite, Form::Let)), word("~>"),
                               place(kK, formSet(Form::Rewrite, Form::Sequence))});
    add({Form::EmptySequence, kK}, {word(".K")});
    add({.form = Form::Dot, .usage = Usage::OldSpelling},
        {builder_.pattern(R"(\.(?![A-Za-z]))", {TokenClass::Contextual, 0, "`.`"})});
    add({Form::As},
        {place(kOpen, kLooseForms | formSet(Form::Or)), word("#as"),
         place(kOpen, ~formSet(Form::Variable, Form::Cast, Form::StrictCast, Form::Bracket))});
    add({Form::Or},
        {place(kOpen, kLooseForms), word("#Or"), place(kOpen, kLooseForms | formSet(Form::Or))});
  }

  void addBinders() {
    add({Form::Let}, {word("#let"), place(kK, kNoRewrite), word("="), place(kK, kNoRewrite),
                      word("#in"), place(kOpen, kNoRewrite)});
    add({.form = Form::Lambda, .preference = 1},
        {word("#fun"), word("("), place(kK, kNoRewrite), word("=>"), place(kOpen, kNoRewrite),
         word(")"), word("("), place(kK), word(")")});
    add({Form::LocalLambda}, {word("#fun"), word("("), place(kOpen, kNoRewrite), word(")"),
                              word("("), place(kK), word(")")});
  }

  /// They bind as `==K` does: tighter than the Boolean operators.
  void addMatches() {
    Place operand = {kK, kLooseForms | formSet(Form::Matches, Form::NotMatches)};
    const auto equality = std::ranges::find(syntax_.productions, "_==K_", &Production::label);
    if (equality != syntax_.productions.end()) operand.excluded = equality->notOnRight;
    const Slot side = builder_.place(operand);
    add({Form::Matches, kBool}, {side, word(":=K"), side});
    add({Form::NotMatches, kBool}, {side, word(":/=K"), side});
  }

  /// One token for the prefix before any sort's name. Which sort it was is read off afterwards.
  Slot sortWord(const std::string& prefix) {
    std::vector<std::string> spellings;
    for (const SortDeclaration& sort : syntax_.sorts) spellings.push_back(prefix + sort.name);
    for (const SortSynonym& synonym : syntax_.synonyms) spellings.push_back(prefix + synonym.name);
    return builder_.anyOf(spellings, {TokenClass::SortWord, 0, prefix + "Sort"});
  }

  void addCasts() {
    const FormSet openForms = kLooseForms | formSet(Form::Cells, Form::As, Form::Or, Form::Matches,
                                                    Form::NotMatches, Form::WithContext);
    const Slot operand =
        builder_.place(placeWithout(kK, openForms, [](const Production& production) {
          return production.kind != ProductionKind::Token &&
                 production.items.back().kind == ItemKind::NonTerminal;
        }));
    const Slot strictly = sortWord("::");
    add({Form::Cast}, {operand, sortWord(":")});
    add({Form::StrictCast}, {operand, strictly});
    add({.form = Form::StrictCast, .preference = -1}, {word("{"), place(kK), word("}"), strictly});
    add({Form::Projection}, {word("{"), place(kK), word("}"), sortWord(":>")});
    add({Form::Projection}, {sortWord("project:"), word("("), place(kK), word(")")});
    add({Form::SortTest, kBool}, {sortWord("is"), word("("), place(kK), word(")")});
  }

  void addCalls() {
    const Slot string =
        builder_.pattern(R"("([^"\\\n]|\\.)*")", {TokenClass::Contextual, 0, "a string"});
    add({Form::LiteralToken}, {word("#token"), word("("), string, word(","), string, word(")")});

    const Slot label = builder_.pattern(R"(`([^`\\\n]|\\.)+`|[#a-z][a-zA-Z0-9]*(?=\())",
                                        {TokenClass::Pattern, kBelowAnyPrecedence, "a symbol"});
    add({.form = Form::LabelCall, .preference = -1},
        {label, word("("), place(sorts::kArguments), word(")")});
    add({.form = Form::LabelCall, .preference = -1}, {label, word("("), word(")")});
    add({.form = Form::LabelCall, .preference = -1}, {label, word("("), word(".KList"), word(")")});
    add({Form::Arguments, sorts::kArguments}, {place(kK)});
    add({Form::Arguments, sorts::kArguments}, {place(sorts::kArguments), word(","), place(kK)});

    const Slot field =
        builder_.pattern("[a-zA-Z][a-zA-Z0-9_]*", {TokenClass::Contextual, 0, "a field"});
    add({Form::Fields, sorts::kFields}, {word("...")});
    add({Form::Fields, sorts::kFields},
        {word("..."), field, word(":"), builder_.enclosedPlace(kK)});
    add({Form::Fields, sorts::kFields},
        {place(sorts::kFields), word(","), field, word(":"), builder_.enclosedPlace(kK)});
  }

  void addCellNotation() {
    add({Form::Cells, kBag},
        {place(kBag, kLooseForms), place(kBag, kLooseForms | formSet(Form::Cells))});
    add({Form::EmptyCells, kBag}, {word(".Bag")});
    add({Form::EmptyCells, kBag}, {word(".::Bag")});

    const std::string name = "[a-zA-Z][a-zA-Z0-9-]*";
    const std::string blanks = R"([ \t\n]*)";
    const std::string property = name + blanks + "=" + blanks + R"("([^"\\\n]|\\.)*")" + blanks;
    const auto tag = [&](const std::string& regex, const char* description) {
      return builder_.pattern(regex, {TokenClass::SortWord, 0, description});
    };
    add({.form = Form::CellDeclaration, .sort = kBag, .usage = Usage::Configurations},
        {tag("<" + name + blanks + "(" + property + ")*>", "<cell>"), builder_.enclosedPlace(kK),
         tag("</" + name + blanks + ">", "</cell>")});
    add({.form = Form::CellReference, .sort = kBag, .usage = Usage::Configurations},
        {tag("<" + name + blanks + "/>", "<cell/>")});
  }

  void addCell(std::uint32_t index) {
    const CellSyntax& cell = syntax_.cells[index];
    GrammarRule rule = {
        .form = Form::Cell, .sort = cell.sort, .detail = index, .usage = Usage::Rules};
    for (const bool before : {false, true}) {
      for (const bool after : {false, true}) {
        std::vector<Slot> slots = {word("<" + cell.name + ">")};
        if (before) slots.push_back(word("..."));
        slots.push_back(place(cell.content));
        if (after) slots.push_back(word("..."));
        slots.push_back(word("</" + cell.name + ">"));
        rule.dotsBefore = before;
        rule.dotsAfter = after;
        add(rule, slots);
      }
    }
    const GrammarRule initializer = {Form::CellInitializer, cell.sort, kNoProduction, index};
    const Slot initializerName = word("init" + syntax_.sorts[cell.sort].name);
    add(initializer, {initializerName});
    add(initializer, {initializerName, word("("), place(sorts::kMap), word(")")});
    if (cell.collection != kNoSort) addCellCollection(cell.collection);
  }

  /// Instances side by side are a Bag, and also of the collection's sort if a production needs it.
  void addCellCollection(SortId sort) {
    add({Form::EmptyCells, sort}, {word("." + syntax_.sorts[sort].name)});
    const bool needed = std::ranges::any_of(syntax_.productions, [&](const Production& production) {
      return production.sort == sort ||
             std::ranges::count(production.items, sort, &ProductionItem::sort) > 0;
    });
    if (!needed) return;
    add({.form = Form::Cells, .sort = sort, .preference = -1},
        {place(sort, kLooseForms), place(sort, kLooseForms | formSet(Form::Cells))});
  }

  const Syntax& syntax_;
  GrammarBuilder builder_;
};

}  // namespace

std::unique_ptr<Grammar> makeRuleGrammar(const Syntax& syntax, const Sources& sources) {
  return RuleGrammarMaker(syntax, sources).make();
}

}  // namespace kiln
