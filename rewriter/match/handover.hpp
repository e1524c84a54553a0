// How a step passes its new control slot on to the next.
//
// Mostly that is a tail call. But where the step leaves `E ~> F ~> K`, and F is an item that waits
// for a result, E is run *nested*: by a real call, alone, while F's arguments and K stay in the
// caller's registers. If a result comes back, F is never built. A nested run stops before any rule
// that would need to see further down than it can; then each caller builds what it held, and the
// outermost goes on with the whole sequence. So the steps are the same as without nesting.
#pragma once

#include "rewriter/match/assembler.hpp"
#include "rewriter/match/entries.hpp"

namespace kiln {

class Handover {
 public:
  Handover(Unit& unit, Entries& entries, const Control& old, Expression items);

  /// What the step must evaluate.
  const std::vector<Expression>& values() const { return values_; }
  void emit(Assembler& out, std::vector<Register> results) const;

 private:
  void addTop(Entries& entries, Expression top);
  void emitNested(Assembler& out, std::vector<Register> top, std::vector<Register> below) const;

  Unit& unit_;
  std::vector<Expression> values_;
  /// How many of the values make up the first item; none if they are one whole sequence.
  std::size_t topValues_ = 0;
  /// Null where that depends on the first item.
  const StepEntry* target_ = nullptr;
  const StepEntry* continuation_ = nullptr;
};

}  // namespace kiln
