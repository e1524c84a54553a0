#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rewriter/term/term.hpp"

namespace kiln {

using SortId = std::uint16_t;

/// The sorts that every signature starts with, under these names.
namespace sorts {
constexpr SortId kK = 0;
constexpr SortId kKItem = 1;  ///< Above every sort but K, with no declaration.
constexpr SortId kInt = 2;
constexpr SortId kFloat = 3;
constexpr SortId kString = 4;
constexpr SortId kBytes = 5;
constexpr SortId kStringBuffer = 6;
constexpr SortId kBool = 7;
constexpr SortId kMap = 8;
constexpr SortId kSet = 9;
constexpr SortId kList = 10;
}  // namespace sorts

enum class SymbolKind : std::uint8_t {
  Builtin,      ///< One of `symbols::`.
  Constructor,  ///< Rules for it, if any, are tried whenever it is built (`anywhere`).
  Function,
  Token,  ///< Heads all the tokens of its sort.
  Name,   ///< Heads all the names of its sort: atoms whose payload tells them apart.
};

/// The axioms of a binary constructor. With a `Symbol::unit`, A is AU and AC is ACU.
enum class Theory : std::uint8_t { Free, C, A, AC };

struct Symbol {
  std::string name;
  SymbolKind kind = SymbolKind::Constructor;
  SortId sort = sorts::kKItem;
  /// Matching trusts these: it does not test what they imply.
  std::vector<SortId> arguments;
  Theory theory = Theory::Free;
  SymbolId unit = symbols::kAbsent;
  /// Constructors with one key, other than 0, and one arity overload each other. A term takes the
  /// most specific that fits its children, and a pattern matches the more specific ones too.
  std::uint32_t overloadKey = 0;
  /// A built-in implementation, such as `INT.add`. Where none has the name, the rules apply.
  std::string hook;
  bool memo = false;
  /// The first argument is a variable, bound in the last.
  bool binder = false;
};

struct Sort {
  std::string name;
  std::vector<SortId> supersorts;  ///< As declared, not closed.
};

/// Sorts and symbols. Fill it, then `close` it before asking about subsorts or overloads; it may
/// be extended and closed again.
class Signature {
 public:
  Signature();
  Signature(std::vector<Sort> allSorts, std::vector<Symbol> allSymbols);

  /// The sort of this name, added if it is new.
  SortId addSort(const std::string& name);
  void addSubsort(SortId subsort, SortId supersort);
  SymbolId addSymbol(Symbol symbol);
  Symbol& edit(SymbolId id) { return symbols_[id]; }
  void close();

  const std::vector<Sort>& sorts() const { return sorts_; }
  const std::vector<Symbol>& symbols() const { return symbols_; }
  const Symbol& operator[](SymbolId id) const { return symbols_[id]; }
  std::optional<SortId> findSort(std::string_view name) const;
  std::optional<SymbolId> findSymbol(std::string_view name) const;
  /// The Token or Name symbol of a sort.
  std::optional<SymbolId> atomSymbol(SortId sort) const;

  /// Reflexive and transitive.
  bool isSubsort(SortId subsort, SortId supersort) const {
    return order_[subsort * sorts_.size() + supersort] != 0;
  }
  bool hasSort(Term term, SortId sort) const {
    return !term.is(kAbsent) && isSubsort(symbols_[term.symbol()].sort, sort);
  }
  /// The symbol's overloads that are at least as specific as it is, most specific first.
  const std::vector<SymbolId>& narrowings(SymbolId id) const { return narrowings_[id]; }
  /// All of the symbol's overloads, itself included, most specific first.
  const std::vector<SymbolId>& overloads(SymbolId id) const { return overloads_[id]; }

 private:
  void closeSubsorts();
  void closeOverloads();

  std::vector<Sort> sorts_;
  std::vector<Symbol> symbols_;
  std::vector<std::uint8_t> order_;
  std::vector<std::vector<SymbolId>> narrowings_;
  std::vector<std::vector<SymbolId>> overloads_;
};

}  // namespace kiln
