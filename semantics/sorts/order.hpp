#pragma once

#include <boost/dynamic_bitset.hpp>
#include <vector>

#include "semantics/grammar/syntax.hpp"

namespace kiln {

using Bits = boost::dynamic_bitset<>;

template <typename Visit>
void forEachBit(const Bits& bits, Visit visit) {
  for (std::size_t i = bits.find_first(); i != Bits::npos; i = bits.find_next(i)) visit(i);
}

/// The module and all that it imports, directly or not, privately or not.
Bits importedModules(const Syntax& syntax, ModuleId module);

/// The subsort relation that some modules declare, closed.
class SortOrder {
 public:
  /// Each kind has the pairs of the one before it.
  enum class Kind : std::uint8_t {
    Declared,
    WithLists,     ///< Rules may write an element for the list that holds it alone.
    WithWrappers,  ///< `Exp ::= Int [symbol(number)]` is a constructor that looks like a subsort.
  };

  SortOrder(const Syntax& syntax, const Bits& modules, Kind kind = Kind::Declared);

  /// Or equal. A sort that the syntax does not have is related to itself alone.
  bool below(SortId a, SortId b) const {
    return a == b || (a < below_.size() && b < below_.size() && below_[b][a]);
  }
  bool strictlyBelow(SortId a, SortId b) const { return below(a, b) && !below(b, a); }
  /// The greatest of the sorts below both: none, one or several.
  std::vector<SortId> meet(SortId a, SortId b) const;

 private:
  std::vector<Bits> below_;
};

}  // namespace kiln
