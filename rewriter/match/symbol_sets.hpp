// Sets of head symbols. The compiler reasons with these alone: a sort, a constructor pattern and
// what is known of a term are each such a set.
#pragma once

#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "rewriter/system/signature.hpp"

namespace kiln {

/// Equal sets have the same number.
enum class SetId : std::uint32_t { Empty = 0 };

class SymbolSets {
 public:
  explicit SymbolSets(const Signature& signature);

  SetId of(std::span<const SymbolId> members);
  SetId of(SymbolId member);
  /// The heads of the terms of a sort.
  SetId ofSort(SortId sort);
  /// Every head, and `kAbsent`.
  SetId any() { return withAbsent(ofSort(sorts::kK)); }
  SetId withAbsent(SetId set) { return unite(set, of(symbols::kAbsent)); }

  SetId intersect(SetId left, SetId right) { return combine(Operation::And, left, right); }
  SetId unite(SetId left, SetId right) { return combine(Operation::Or, left, right); }
  SetId subtract(SetId left, SetId right) { return combine(Operation::AndNot, left, right); }

  bool contains(SetId set, SymbolId symbol) const {
    return (bits(set)[symbol / kBits] >> (symbol % kBits) & 1) != 0;
  }
  bool overlap(SetId left, SetId right) const;
  bool isSubset(SetId part, SetId whole) const;
  std::size_t size(SetId set) const;
  std::vector<SymbolId> members(SetId set) const;
  /// Splits `whole` into classes that each lie all inside or all outside each of the sets.
  std::vector<SetId> partition(SetId whole, std::span<const SetId> sets);

  /// Whether a term with one of these heads may be a node, and so may need counting.
  bool mayBeNode(SetId set) const { return overlap(set, nodes_); }
  /// Whether it may be anything but a single item of a K sequence.
  bool mayBeSequence(SetId set) const {
    return contains(set, symbols::kSequence) || contains(set, symbols::kEmptyK);
  }

 private:
  using Bits = std::vector<std::uint64_t>;
  enum class Operation : std::uint8_t { And, Or, AndNot };
  static constexpr unsigned kBits = 64;

  const Bits& bits(SetId set) const { return *sets_[static_cast<std::size_t>(set)]; }
  SetId intern(Bits bits);
  SetId combine(Operation operation, SetId left, SetId right);

  const Signature& signature_;
  std::size_t words_;
  std::map<Bits, SetId> numbers_;
  std::vector<const Bits*> sets_;
  std::unordered_map<std::uint64_t, SetId> combined_;
  std::unordered_map<SortId, SetId> sorts_;
  std::vector<SetId> singletons_;
  SetId nodes_ = SetId::Empty;
};

}  // namespace kiln
