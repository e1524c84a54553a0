// What the grammars of programs and of rules are both made with.
#pragma once

#include <unordered_map>

#include "semantics/grammar/grammar.hpp"

namespace kiln {

/// What binds more loosely than any operator of the user's, and so cannot be its operand.
constexpr FormSet kLooseForms = formSet(Form::Rewrite, Form::Sequence, Form::Let);

class GrammarBuilder {
 public:
  GrammarBuilder(const Syntax& syntax, const Sources& sources, bool forPrograms);

  Slot terminal(const std::string& text);
  Slot pattern(const std::string& regex, TokenType type, Span span = {});
  /// One token with many spellings.
  Slot anyOf(const std::vector<std::string>& spellings, TokenType type);
  /// With `kOpen`, a place for any term, which inference gives its parent's sort.
  Slot place(Place admitted);
  Slot place(SortId sort, FormSet excluded = 0) { return place({sort, excluded}); }
  /// May be empty even if its sort is K.
  Slot enclosedPlace(SortId sort) { return {kNone, grammar_->places.intern({sort}), sort}; }

  /// The rule and slots of a production just as it is written.
  GrammarRule ruleOf(ProductionId id) const;
  std::vector<Slot> slotsOf(ProductionId id);
  void add(GrammarRule rule, const std::vector<Slot>& slots);
  void addLayout(ProductionId id);

  std::unique_ptr<Grammar> finish();

 private:
  TokenId addToken(TokenType type);
  Slot tokenOf(const Production& production, const ProductionItem& item, TokenClass kind);
  Slot placeOf(const Production& production, std::size_t index, std::size_t argument);
  std::vector<bool> sortsThatMayBeEmpty() const;
  void addRulesWithEmptyStarts();
  void addStart(SortId sort);

  const Syntax& syntax_;
  const Sources& sources_;
  std::unique_ptr<Grammar> grammar_ = std::make_unique<Grammar>();
  std::unordered_map<std::string, TokenId> terminals_;
};

}  // namespace kiln
