// Emits the code of expressions, with their reference counting, after Reinking and others,
// "Perceus: Garbage Free Reference Counting with Reuse". Until `acquire`, every occurrence is
// borrowed. After it, the last use of an occurrence takes over its reference, so a term that only
// the rule refers to is freed at once or changed in place.
#pragma once

#include <functional>

#include "rewriter/match/assembler.hpp"

namespace kiln {

class Evaluator {
 public:
  using Uses = std::map<OccurrenceId, int>;

  Evaluator(Unit& unit, Assembler& out, const Clause& clause)
      : unit_(unit), out_(out), clause_(clause) {}

  /// Loads the occurrences that the expression uses, in any of its branches.
  void preload(const Expression& expression);
  /// Gives up the roots, which the rule owns, in return for what its bindings and `values` use of
  /// them. Then evaluates the bindings.
  void acquire(std::span<const OccurrenceId> roots, std::span<const Expression> values);

  /// An owned value.
  Register value(const Expression& expression);
  std::vector<Register> values(std::span<const Expression> expressions);
  /// Goes to `failure` unless the expression is true.
  void test(const Expression& condition, Label failure);
  /// Emits both branches of an `If` through `emit`, which must not fall through.
  void branch(const Expression& choice, const std::function<void(const Expression&)>& emit);
  Register build(SymbolId symbol, bool located, std::vector<Register> children);
  bool needsCounting(const Expression& expression) const;

 private:
  struct Operands {
    std::vector<Register> registers;
    /// To be released once the operation is done.
    std::vector<Register> spent;
  };

  Operands prepare(std::span<const Expression> operands, std::string_view modes);
  void releaseAll(const std::vector<Register>& registers);
  /// Counts one use of an occurrence, and says whether that was the last.
  bool isLastUse(const Expression& leaf);
  Register leaf(const Expression& expression);
  Register operation(const Expression& expression);
  Register narrow(const Expression& expression);
  Register truth(const Expression& condition, const Operands& operands);
  Operands prepareTest(const Expression& condition);
  void emitTest(const Expression& condition, const Operands& operands, Label failure);
  void countUses(const Expression& expression, Uses& uses) const;
  void forgo(const Expression& expression);

  bool mayBeCounted(OccurrenceId id) const;
  void take(OccurrenceId id);
  bool takeApart(OccurrenceId id, const std::vector<OccurrenceId>& inner);

  Unit& unit_;
  Assembler& out_;
  const Clause& clause_;
  bool matched_ = false;
  /// The occurrences that the rule owns a reference to, with the uses that each has left.
  Uses uses_;
};

}  // namespace kiln
