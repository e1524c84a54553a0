// From the trees of one rule to kernel patterns. Its left side must be lowered before its right.
#pragma once

#include <deque>
#include <map>
#include <memory>

#include "semantics/passes/emitter.hpp"
#include "semantics/passes/trees.hpp"
#include "semantics/passes/vocabulary.hpp"

namespace kiln {

class CellLowering;

enum class Purpose : std::uint8_t { Step, Equation, Observation, InitialSlots };

/// Numbers that a rule draws from a slot that counts upwards.
struct Supply {
  std::optional<Pattern> first;  ///< The slot's value, once any is drawn.
  std::size_t drawn = 0;
};

class RuleLowering {
 public:
  using Scope = std::map<std::string, Pattern>;

  /// With no emitter, as for a query, no function can be added.
  RuleLowering(const Vocabulary& vocabulary, Emitter* emitter, Purpose rulePurpose);
  ~RuleLowering();

  /// A variable on the left is bound; on the right it must have been.
  Pattern lower(const Ast& tree, Side side);
  /// Adds a `requires`, each conjunct as a condition of its own.
  void require(const Ast& condition);
  /// The argument at `index` of a value that `symbol` heads.
  Pattern argumentOf(Pattern value, SymbolId symbol, std::size_t index, const std::string& name,
                     Span span);
  Pattern projectTo(Pattern value, SortId sort, Span span);

  /// The next number of a supply. A pattern has none, and an equation no thread numbers.
  Pattern draw(Supply& supply, Span span, const char* what);
  /// The supply's first number that is not yet drawn.
  Pattern next(const Supply& supply) const;
  CellLowering& cells() { return *cells_; }

  const Vocabulary& words;
  const Purpose purpose;
  Draft draft;
  Scope scope;  ///< The value of each variable that is bound so far.
  Supply freshNumbers;
  Supply threadNumbers;

 private:
  Pattern variable(const Ast& tree, Side side);
  Pattern freshValue(const Ast& tree);
  Pattern application(const Ast& tree, Side side);
  Pattern listUpdate(const Ast& tree);
  Pattern field(const Ast& tree, Side side);
  std::vector<Pattern> lowerAll(const std::vector<Ast>& trees, Side side);

  // local_patterns.cpp
  Pattern let(const Ast& tree);
  Pattern matches(const Ast& tree);
  Pattern lift(const Ast& tree, Pattern subject, const Ast* body);
  Rule lowerCase(const Ast& tree, const Ast& pattern, const Ast* body,
                 std::map<VariableId, Pattern>& captured);
  void unbind(const Ast& pattern);

  Emitter* emitter_;
  std::unique_ptr<CellLowering> cells_;
  Scope fresh_;
  std::deque<Ast> alternatives_;  ///< Kept alive, since cells are known by their addresses.
};

}  // namespace kiln
