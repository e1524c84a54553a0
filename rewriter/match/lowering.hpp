// Makes a clause of a rule. Patterns whose place is fixed become tests. Collections wait until
// their keys are bound, so that an element is looked up wherever it can be and scanned for only
// where it cannot; only several collection variables in one pattern call for enumeration.
#pragma once

#include <list>

#include "rewriter/match/translator.hpp"

namespace kiln {

/// The control slot, while it is in registers.
struct Control {
  Expression top;
  Expression rest;
};

class Lowering {
 public:
  Lowering(Unit& unit, const Rule& rule, RuleId id);

  /// An equation whose arguments have these sorts.
  Clause equation(const std::vector<SortId>& sorts) &&;
  /// The rule's first variables are the arguments.
  Clause expression(std::size_t variables) &&;
  /// A step or a query. With `control`, the clause always writes the control slot, and does so
  /// last.
  Clause step(const std::optional<Control>& control) &&;

 private:
  using Parts = std::span<const Pattern* const>;

  struct Element {
    const Pattern* key;
    const Pattern* value;  ///< Maps only.
    std::int64_t copies = 1;
  };

  /// A Map, Set or AC pattern that is partly matched.
  struct Bag {
    Remainder rest;
    SetId keys;
    SetId values;
    bool mayBeEmpty;  ///< Whether a collection variable may take nothing.
    std::vector<Element> elements;
    std::vector<const Pattern*> parts;
  };

  struct Word {
    SymbolId collection;
    SetId elements;
    bool mayBeEmpty;
    /// It is a K sequence, copied to a List.
    bool isSequence;
    std::vector<std::pair<const Pattern*, bool>> parts;  ///< With whether each is a stretch.
  };

  // lowering.cpp
  void assumeParameters(const Expression& part);
  void matchSlots(const std::optional<Control>& control);
  Clause finish();
  void settle();
  bool compareBound();
  void match(const Pattern& pattern, const Expression& subject);
  void matchVariable(const Pattern& pattern, const Expression& subject);
  void matchLiteral(const Pattern& pattern, const Expression& subject);
  void matchConstructor(const Pattern& pattern, const Expression& subject);
  void matchCommutative(const Pattern& pattern, const Expression& subject);
  SetId headsOf(const Pattern& pattern);

  // lowering_goals.cpp
  Expression assume(OccurrenceId id, SetId heads);
  OccurrenceId place(const Expression& value);
  OccurrenceId newLocal(SetId heads, OccurrenceId owner = OccurrenceId::None);
  Expression view(Routine routine, SetId heads, OccurrenceId owner,
                  std::initializer_list<Expression> operands);
  Expression choose(Expression first, Expression last);
  Expression sum(Routine operation, Expression left, Expression right);
  void require(OccurrenceId id, SetId heads);
  void requireWord(OccurrenceId id, Term word);
  void addTest(Test test);
  void check(Expression condition);
  void moveSurplusTests();

  // lowering_reach.cpp
  void measureReach();

  // lowering_words.cpp
  void matchControl(const Pattern& pattern, const Control& control);
  Control split(const Expression& items);
  void matchSequence(Parts parts, const Expression& subject);
  void matchWord(SymbolId collection, const Pattern& pattern, const Expression& subject);
  void matchParts(const Word& word, const Expression& subject);
  bool isStretch(SymbolId collection, const Pattern& part);
  SetId elementHeads(SymbolId collection);
  /// What a Map, Set or List can hold in one place of an element such as this.
  SetId declaredHeads(const Pattern& element, std::size_t index);

  // lowering_bags.cpp
  void matchBag(SymbolId collection, const Pattern& pattern, const Expression& subject);
  bool lookUpElement();
  bool scanForElement();
  void takeElement(Bag& bag, const Element& element, const Expression& key,
                   const Expression& value);
  bool finishBag(bool mayEnumerate);
  void takePart(Bag& bag, const Expression& part);
  void matchRest(const Bag& bag);

  Unit& unit_;
  SymbolSets& sets_;
  const Rule& rule_;
  Clause clause_;
  Translator translator_;
  std::uint32_t locals_ = 0;
  std::list<Bag> bags_;
  /// Calls in the left side, with the terms that they must equal.
  std::vector<std::pair<const Pattern*, Expression>> calls_;
};

}  // namespace kiln
