// The built-in functions and the sort predicates with which the passes write kernel rules.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "semantics/passes/compiled.hpp"

namespace kiln {

enum class Primitive : std::uint8_t {
  IntAdd,
  IntLe,
  IntLt,
  BoolNot,
  Equal,
  IfThenElse,
  StringConcat,
  MapUnit,
  MapElement,
  MapConcat,
  MapLookup,
  SetUnit,
  SetElement,
  SetConcat,
  ListUnit,
  ListElement,
  ListConcat,
  ListGet,
  ListSize,
  StreamWrite,
  StreamWord,
  StreamLine,
  StreamInteger,
  CounterSet,
  CounterNext,
  CounterGet,
};

/// An associative operator with a unit: of K, Map, Set, List or a definition's own.
struct Joiner {
  SymbolId concat = symbols::kSequence;
  SymbolId unit = symbols::kEmptyK;

  /// The operands, without units.
  std::vector<Pattern> split(Pattern joined) const;
  Pattern join(std::vector<Pattern> parts) const;
};

/// Adds the primitives that the definition has not imported.
void declarePrimitives(Signature& signature);

class Vocabulary {
 public:
  /// The signature has its primitives and its sort predicates. It may gain other functions later.
  Vocabulary(const DefinitionTables& tables, const Signature& signature);

  const DefinitionTables& tables() const { return tables_; }
  const CellLayout& layout() const { return tables_.layout; }
  const Signature& signature() const { return signature_; }
  [[noreturn]] void reject(Span span, std::string message, std::string help = {}) const;

  SymbolId operator[](Primitive primitive) const {
    return primitives_[static_cast<int>(primitive)];
  }
  Pattern call(Primitive primitive, std::vector<Pattern> arguments = {}) const;
  bool isCall(const Pattern& pattern, Primitive primitive) const;
  /// What joins the values of a sort, if anything does.
  std::optional<Joiner> joiner(SortId sort) const;

  /// The function `isSort`, where the definition declares it or gives it rules.
  std::optional<SymbolId> predicate(SortId sort) const;
  Pattern sortTest(Pattern subject, SortId sort) const;

 private:
  const DefinitionTables& tables_;
  const Signature& signature_;
  std::vector<SymbolId> primitives_;
  std::map<SortId, SymbolId> predicates_;
};

inline Pattern integerPattern(std::size_t value) {
  return Pattern::literal(symbols::kInt, std::to_string(value));
}
inline Pattern booleanPattern(bool value) {
  return Pattern::literal(symbols::kBool, value ? "true" : "false");
}

}  // namespace kiln
