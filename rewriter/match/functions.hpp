// How each symbol is evaluated, and which slots that may read.
#pragma once

#include <set>
#include <vector>

#include "rewriter/system/system.hpp"

namespace kiln {

enum class Evaluation : std::uint8_t {
  Constructor,  ///< It is built, and that is all.
  Primitive,    ///< The compiler has instructions for its hook.
  Hook,         ///< A built-in function, or a function with neither a built-in nor equations.
  Equations,
};

class Functions {
 public:
  explicit Functions(const System& system);

  Evaluation evaluation(SymbolId symbol) const { return entries_[symbol].evaluation; }
  /// Those of its overloads too, by priority and then in order.
  const std::vector<RuleId>& equations(SymbolId symbol) const { return entries_[symbol].equations; }
  /// The slots that its equations read, directly or through other functions.
  const std::set<SlotId>& slotsRead(SymbolId symbol) const { return entries_[symbol].slotsRead; }
  bool anyReads(SlotId slot) const;

 private:
  struct Entry {
    Evaluation evaluation = Evaluation::Constructor;
    std::vector<RuleId> equations;
    std::set<SlotId> slotsRead;
  };

  void findSlotsRead(const System& system);

  std::vector<Entry> entries_;
};

}  // namespace kiln
