// Turns the patterns that a rule evaluates into expressions, reusing what its left side found.
#pragma once

#include <map>

#include "rewriter/match/unit.hpp"

namespace kiln {

/// A Map, a Set or an AC term without some elements. It is computed only where it is used, and an
/// element that a right side puts back is never taken out.
struct Remainder {
  struct Taken {
    Expression key;
    Expression value;  ///< Maps only.
    std::int64_t copies = 1;
  };

  SymbolId collection = symbols::kAbsent;
  Expression whole;
  std::vector<Taken> taken;
};

class Translator {
 public:
  Translator(Unit& unit, const Rule& rule, Clause& clause)
      : unit_(unit), rule_(rule), clause_(clause) {}

  Expression translate(const Pattern& pattern);
  /// For a part of a left side, which is to be compared: constructors' equations do not apply.
  Expression translateAsIs(const Pattern& pattern);

  /// The occurrence, with what is known of it by now.
  Expression occurrence(OccurrenceId id);
  Expression valueOf(const Remainder& remainder);
  /// The operator and its unit, as the collection routines take them.
  Expression shapeOf(SymbolId collection);
  SetId headsOfCollection(SymbolId collection);

  bool isBound(VariableId variable) const { return variables_.contains(variable); }
  bool isBound(const Pattern& pattern) const;
  void bind(VariableId variable, Expression value) { variables_[variable] = std::move(value); }
  void bindRemainder(VariableId variable, Remainder remainder);
  /// Notes that the pattern has matched this occurrence, so that a right side need not rebuild it.
  void noteMatch(const Pattern& pattern, OccurrenceId id) { matched_.emplace_back(&pattern, id); }

 private:
  Expression variable(VariableId id);
  Expression application(const Pattern& pattern);
  Expression constant(const Pattern& pattern);
  bool isGround(const Pattern& pattern) const;

  Expression collection(SymbolId symbol, const Pattern& pattern);
  Expression list(const std::vector<const Pattern*>& parts);
  Expression table(SymbolId symbol, std::vector<const Pattern*> parts);
  Expression bag(SymbolId symbol, std::vector<const Pattern*> parts);
  Expression joined(Routine routine, SymbolId symbol, Expression left, Expression right);
  /// Removes the part that is a remainder of this collection and gives it, or else an empty one.
  Remainder takeRemainder(SymbolId symbol, std::vector<const Pattern*>& parts);

  Unit& unit_;
  const Rule& rule_;
  Clause& clause_;
  std::map<VariableId, Expression> variables_;
  std::map<VariableId, Remainder> remainders_;
  std::vector<std::pair<const Pattern*, OccurrenceId>> matched_;
  bool asIs_ = false;
};

}  // namespace kiln
