// A grammar as one module sees it. Its tables are filled in as the parser asks for them.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "semantics/grammar/grammar.hpp"
#include "semantics/sorts/order.hpp"

namespace kiln {

struct DialectOptions {
  ModuleId module = 0;
  bool configuration = false;
  bool oldSpellings = false;
  /// Every term fits every place. This finds out whether a syntax error is an error of sorts.
  bool ignoreSorts = false;

  auto operator<=>(const DialectOptions&) const = default;
};

/// The tokens that one piece of text may be, and what the parser can do on seeing them.
struct Lookahead {
  std::uint32_t id = 0;
  std::vector<TokenId> tokens;
  std::vector<GrammarRuleId> starts;     ///< The rules that start with one of them.
  std::vector<GrammarRuleId> continues;  ///< Those that start with a place and may go on so.

  bool has(TokenId token) const {
    for (const TokenId member : tokens) {
      if (member == token) return true;
    }
    return false;
  }
};

/// Numbers a set of rules that may start at some position. 0 is the empty set.
using PredictionId = std::uint32_t;

class Dialect {
 public:
  Dialect(const Syntax& syntax, Grammar& grammar, DialectOptions options);

  const Syntax& syntax() const { return syntax_; }
  Grammar& grammar() const { return grammar_; }
  const DialectOptions& options() const { return options_; }
  /// In rules, this has each user list's elements below it.
  const SortOrder& order() const { return order_; }
  const SortOrder& declaredOrder() const { return declaredOrder_; }
  /// By which one sort for a variable is greater than another.
  const SortOrder& generality() const { return generality_; }
  bool hasToken(TokenId token) const { return tokens_[token]; }
  bool hasProduction(ProductionId id) const;

  /// The rules whose result may stand in the place.
  const Bits& admitted(PlaceId place) {
    return admitted_[place].empty() ? computeAdmitted(place) : admitted_[place];
  }
  /// The rule by which the place holds no text, or `kNone`.
  GrammarRuleId emptyRule(PlaceId place) const { return emptyRules_[place]; }
  const std::vector<GrammarRuleId>& rulesWithNoSlots() const { return rulesWithNoSlots_; }

  /// Adds the rules that may start where the place does.
  PredictionId predict(PredictionId others, PlaceId place);
  const Bits& predicted(PredictionId prediction) const { return predictions_[prediction]; }

  const Lookahead& lookahead(const std::vector<TokenId>& tokens);
  bool canStart(PlaceId place, const Lookahead& next);

  enum class Outlook : std::uint8_t { Reads, Fails, Ends };
  /// Whether the rest of a rule can read `next`, cannot, or can only end before it.
  Outlook outlook(SlotId slot, const Lookahead& next);

 private:
  bool has(const GrammarRule& rule) const;
  bool admits(const Place& place, const GrammarRule& rule) const;
  void findEmptyRules();
  void indexRules();
  void chooseLayout();
  const Bits& computeAdmitted(PlaceId place);
  PredictionId leftCorners(PlaceId place);

  const Syntax& syntax_;
  Grammar& grammar_;
  DialectOptions options_;
  Bits imported_;
  Bits exporting_;  ///< The modules whose public syntax is seen.
  SortOrder declaredOrder_;
  SortOrder order_;
  SortOrder generality_;
  Bits tokens_;
  std::vector<GrammarRuleId> rules_;
  std::vector<GrammarRuleId> rulesWithNoSlots_;
  std::vector<GrammarRuleId> rulesAfterPlaces_;
  std::map<PlaceId, Bits> rulesByFirstPlace_;
  std::vector<GrammarRuleId> emptyRules_;
  std::vector<Bits> admitted_;
  std::vector<PredictionId> leftCorners_;
  Interner<Bits> predictions_;
  boost::unordered_flat_map<std::pair<PredictionId, PredictionId>, PredictionId> unions_;
  std::map<std::vector<TokenId>, Lookahead> lookaheads_;
};

}  // namespace kiln
