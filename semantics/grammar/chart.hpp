// Earley's parser, building a shared forest as in Scott's "SPPF-Style Parsing From Earley
// Recognisers". Two things keep it linear on ordinary text:
//  - Predictions are not items but one cached set of rules for each position, and that set already
//    obeys the priorities. A rule gets an item only once its first part has been read.
//  - An item is made only if the next token can follow it in its actual context. So the nested
//    completions of a right-recursive list happen once, at its end, and not after every element.
#pragma once

#include "semantics/grammar/lexer.hpp"

namespace kiln {

using ItemId = std::uint32_t;

struct Forest {
  /// A rule read up to `slot`, over the tokens from `origin` up to `end`.
  struct Item {
    SlotId slot = 0;
    std::uint32_t origin = 0;
    std::uint32_t end = 0;
    std::uint32_t firstLink = kNone;
  };
  /// One way to reach an item: the item a slot earlier, if any, and then a finished item. With no
  /// `child`, the slot was a token or an empty place.
  struct Link {
    ItemId previous = kNone;
    ItemId child = kNone;
    std::uint32_t next = kNone;
  };

  std::vector<Span> tokens;
  std::vector<Item> items;
  std::vector<Link> links;
  ItemId root = kNone;  ///< At the second of the start's slots.
};

class Chart {
 public:
  enum class Outcome : std::uint8_t { Parsed, Stuck, TooLarge };

  Chart(Dialect& dialect, Lexer& lexer)
      : dialect_(dialect), grammar_(dialect.grammar()), lexer_(lexer) {}

  Outcome parse(std::string_view text, Span span, SortId start);
  const Forest& forest() const { return forest_; }

  /// When stuck, the forest's last token is the one refused. Would this one have been taken?
  bool wouldTake(TokenId token);
  /// When stuck, the slots that the rules being read had reached, and their first tokens.
  std::vector<Forest::Item> unfinished() const;

 private:
  /// An item that has just read a token, and is made once the next one is known to suit it.
  struct Shift {
    SlotId slot = 0;
    std::uint32_t origin = 0;
    ItemId previous = kNone;
  };
  struct Position {
    std::uint32_t firstWaiter = 0;
    PredictionId prediction = 0;
    ItemId lastItem = kNone;  ///< The latest item that has this position as its origin.
    std::uint32_t lastAnswer = kNone;
  };
  /// What `canEnd` said of a rule that starts at some position.
  struct Answer {
    GrammarRuleId rule = 0;
    std::uint32_t lookahead : 31 = 0;
    std::uint32_t canEnd : 1 = 0;
    std::uint32_t earlier = kNone;
  };
  struct Waiter {
    PlaceId place = 0;
    Shift next;
  };

  bool step(const Lookahead& next);
  void add(Shift shift, ItemId child);
  void process(ItemId id);
  template <typename Visit>
  bool anyParent(GrammarRuleId rule, std::uint32_t origin, Visit visit);
  bool viable(SlotId slot, std::uint32_t origin);
  bool canEnd(GrammarRuleId rule, std::uint32_t origin);
  std::uint32_t here() const { return static_cast<std::uint32_t>(positions_.size() - 1); }

  Dialect& dialect_;
  const Grammar& grammar_;
  Lexer& lexer_;
  Forest forest_;
  std::vector<Position> positions_;
  std::vector<Waiter> waiters_;
  std::vector<ItemId> sameOrigin_;  ///< For each item of this position, the one before it.
  ItemId firstItem_ = 0;            ///< Of this position.
  std::vector<Shift> shifts_;
  std::vector<Shift> nextShifts_;
  const Lookahead* next_ = nullptr;
  std::vector<Answer> answers_;
};

}  // namespace kiln
