#include "semantics/grammar/builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

constexpr const char* kDefaultLayout = R"([ \t\r\n\f]+|//[^\n\r]*|/\*([^*]|\*+[^*/])*\*+/)";

double precedenceOf(const Production& production, const Sources& sources) {
  const Attribute* attribute = production.attributes.find("prec");
  if (attribute == nullptr) return 0;
  std::int16_t value = 0;
  const char* end = attribute->value.data() + attribute->value.size();
  const auto read = std::from_chars(attribute->value.data(), end, value);
  if (read.ec != std::errc() || read.ptr != end)
    fail(sources, attribute->span, "`prec` takes a small number");
  return value;
}

}  // namespace

GrammarBuilder::GrammarBuilder(const Syntax& syntax, const Sources& sources, bool forPrograms)
    : syntax_(syntax), sources_(sources) {
  grammar_->forPrograms = forPrograms;
  addToken({TokenClass::Pattern, 0, "the end of the text"});
  grammar_->layout.push_back({pattern(kDefaultLayout, {TokenClass::Layout}).token});
}

TokenId GrammarBuilder::addToken(TokenType type) {
  grammar_->tokens.push_back(std::move(type));
  return static_cast<TokenId>(grammar_->tokens.size() - 1);
}

Slot GrammarBuilder::terminal(const std::string& text) {
  const auto [entry, isNew] = terminals_.try_emplace(text);
  if (isNew) entry->second = anyOf({text}, {TokenClass::Terminal, 0, text}).token;
  return {entry->second};
}

Slot GrammarBuilder::anyOf(const std::vector<std::string>& spellings, TokenType type) {
  const TokenId token = addToken(std::move(type));
  for (const std::string& text : spellings) grammar_->nfa.addLiteral(text, token);
  return {token};
}

Slot GrammarBuilder::pattern(const std::string& regex, TokenType type, Span span) {
  const TokenId token = addToken(std::move(type));
  try {
    grammar_->nfa.addRegex(regex, syntax_.lexicalNames, token);
  } catch (const RegexError& error) {
    fail(sources_, span, fmt::format("this regular expression is malformed: {}", error.what()));
  }
  return {token};
}

Slot GrammarBuilder::place(Place admitted) {
  const SortId expected = admitted.sort;
  if (expected == sorts::kOpen) admitted.sort = sorts::kK;
  // Otherwise one sort that can be empty would make every term optional.
  if (admitted.sort <= sorts::kKItem) admitted.mayBeEmpty = false;
  return {kNone, grammar_->places.intern(admitted), expected};
}

GrammarRule GrammarBuilder::ruleOf(ProductionId id) const {
  const Production& production = syntax_.productions[id];
  GrammarRule rule{Form::Production, production.parameter < 0 ? production.sort : sorts::kOpen, id};
  if (production.kind == ProductionKind::Token) rule.form = Form::Token;
  if (production.kind == ProductionKind::Bracket) rule.form = Form::Bracket;
  rule.preference = static_cast<std::int8_t>(production.attributes.has("prefer") -
                                             production.attributes.has("avoid"));
  return rule;
}

Slot GrammarBuilder::tokenOf(const Production& production, const ProductionItem& item,
                             TokenClass kind) {
  const TokenType type = {kind, precedenceOf(production, sources_),
                          syntax_.sorts[production.sort].name};
  return item.kind == ItemKind::Regex ? pattern(item.text, type, production.span)
                                      : anyOf({item.text}, type);
}

Slot GrammarBuilder::placeOf(const Production& production, std::size_t index,
                             std::size_t argument) {
  const ProductionItem& item = production.items[index];
  const bool inherits = item.parameter >= 0 && item.parameter == production.parameter;
  Place admitted{inherits ? sorts::kOpen : item.sort};
  if (production.kind == ProductionKind::Token) admitted.excludedForms = ~formSet(Form::Token);
  const bool onLeft = index == 0;
  const bool onRight = index + 1 == production.items.size();
  if (onLeft) admitted.excludedForms |= kLooseForms;
  if (onRight) admitted.excludedForms |= kLooseForms & ~formSet(Form::Let);

  const std::vector<ProductionId>& left = production.notOnLeft;
  const std::vector<ProductionId>& right = production.notOnRight;
  const auto excluded = std::back_inserter(admitted.excluded);
  if (const Attribute* chosen = production.attributes.find("applyPriority")) {
    if (std::ranges::count(splitAtCommas(chosen->value), std::to_string(argument + 1)) == 0) {
      return place(std::move(admitted));
    }
    if (!onLeft && !onRight) std::ranges::set_intersection(left, right, excluded);
  }
  if (onLeft || onRight)
    std::ranges::set_union(onLeft ? left : right, onRight ? right : left, excluded);
  return place(std::move(admitted));
}

std::vector<Slot> GrammarBuilder::slotsOf(ProductionId id) {
  const Production& production = syntax_.productions[id];
  std::vector<Slot> slots;
  std::size_t arguments = 0;
  for (std::size_t index = 0; index < production.items.size(); ++index) {
    const ProductionItem& item = production.items[index];
    if (item.kind == ItemKind::NonTerminal) {
      slots.push_back(placeOf(production, index, arguments++));
    } else if (item.kind == ItemKind::Regex) {
      slots.push_back(tokenOf(production, item, TokenClass::Pattern));
    } else if (!item.text.empty()) {
      slots.push_back(terminal(item.text));
    }
  }
  return slots;
}

void GrammarBuilder::add(GrammarRule rule, const std::vector<Slot>& slots) {
  std::vector<Slot>& all = grammar_->slots;
  const auto begin = static_cast<SlotId>(all.size());
  rule.first = begin + rule.skipped;
  rule.end = begin + slots.size();
  all.insert(all.end(), slots.begin(), slots.end());
  all.emplace_back();
  for (SlotId slot = begin; slot <= rule.end; ++slot) all[slot].rule = grammar_->rules.size();
  grammar_->rules.push_back(rule);
}

void GrammarBuilder::addLayout(ProductionId id) {
  const Production& production = syntax_.productions[id];
  const TokenId token = tokenOf(production, production.items[0], TokenClass::Layout).token;
  if (production.items.size() == 2) grammar_->tokens[token].closer = production.items[1].text;
  grammar_->layout.push_back({token, id});
}

/// In any module; a dialect judges more finely.
std::vector<bool> GrammarBuilder::sortsThatMayBeEmpty() const {
  std::vector<bool> empty(syntax_.sorts.size());
  for (bool changed = true; changed;) {
    changed = false;
    const auto mark = [&](SortId sort) {
      if (sort < empty.size() && !empty[sort]) changed = empty[sort] = true;
    };
    for (const GrammarRule& rule : grammar_->rules) {
      const auto slots = grammar_->slots.begin();
      const bool allEmpty = std::all_of(
          slots + rule.first, slots + rule.end,
          [&](const Slot& slot) { return slot.sort < empty.size() && empty[slot.sort]; });
      if (allEmpty) mark(rule.sort);
    }
    for (const Subsort& subsort : syntax_.subsorts) {
      if (empty[subsort.subsort]) mark(subsort.supersort);
    }
  }
  return empty;
}

void GrammarBuilder::addRulesWithEmptyStarts() {
  const std::vector<bool> empty = sortsThatMayBeEmpty();
  for (GrammarRuleId id = 0, count = grammar_->rules.size(); id < count; ++id) {
    GrammarRule rule = grammar_->rules[id];
    for (SlotId slot = rule.first; slot + 1 < rule.end; ++slot) {
      const SortId sort = grammar_->slots[slot].sort;
      if (sort >= empty.size() || !empty[sort]) break;
      ++rule.skipped;
      add(rule, {grammar_->slots.begin() + rule.first, grammar_->slots.begin() + rule.end});
    }
  }
}

void GrammarBuilder::addStart(SortId sort) {
  grammar_->starts[sort] = grammar_->slots.size();
  grammar_->slots.push_back(enclosedPlace(sort));
  grammar_->slots.push_back({kEndOfText});
}

std::unique_ptr<Grammar> GrammarBuilder::finish() {
  addRulesWithEmptyStarts();
  if (grammar_->forPrograms) {
    for (SortId sort = 0; sort < syntax_.sorts.size(); ++sort) addStart(sort);
  } else {
    addStart(sorts::kK);
    addStart(sorts::kSentence);
  }
  return std::move(grammar_);
}

}  // namespace kiln
