#pragma once

#include "rewriter/machine/bytecode.hpp"
#include "rewriter/term/region.hpp"

namespace kiln::bytecode {

/// The frames of bytecode procedures, which take nothing of the C++ stack.
struct Frames {
  Frames();

  Region region;
  /// Where the next call from C++ may start, whatever calls are under way.
  Term* top;
  /// No frame starts above this.
  const Term* limit;
};

/// Runs a procedure of the program, or one that calls it. Consumes the arguments.
Term interpret(Context& context, Frames& frames, const Program& program, const Cell* start,
               std::span<const Term> arguments);

}  // namespace kiln::bytecode
