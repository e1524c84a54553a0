#pragma once

#include <string>
#include <vector>

#include "rewriter/system/signature.hpp"

namespace kiln {

/// Numbered from 0 within a rule.
using VariableId = std::uint32_t;

/// A side of a rule: matched on the left, evaluated on the right. Plain data, so it can be saved.
///
/// On the left, these applications match as collections, with any number of variables:
/// - `symbols::kSequence`, of any arity, and `symbols::kEmptyK`; a variable of sort K is a stretch;
/// - functions hooked as `MAP.`, `SET.` or `LIST.` with `concat`, `element` or `unit`;
/// - constructors with a theory; a variable whose sort holds the constructor is a collection.
///
/// Any other function is evaluated once its variables are bound, and compared.
/// On the right, `KEQUAL.ite` and the `BOOL.` connectives evaluate only what they need.
struct Pattern {
  enum class Kind : std::uint8_t {
    Variable,  ///< Matches a term of `sort`. Give each wildcard a number of its own.
    Literal,   ///< `text` is decimal digits, `true` or `false`, a token's text or a blob's bytes.
    Apply,
    Both,       ///< Left only: the one term matches both children.
    HasSort,    ///< Right only: whether the child is of `sort`.
    FreshName,  ///< Right only: a new name under `symbol`.
  };

  Kind kind = Kind::Apply;
  SymbolId symbol = symbols::kAbsent;
  SortId sort = sorts::kK;
  VariableId variable = 0;
  std::string text;
  std::vector<Pattern> children;

  bool operator==(const Pattern&) const = default;

  static Pattern var(VariableId id, SortId of) {
    return {.kind = Kind::Variable, .sort = of, .variable = id};
  }
  static Pattern literal(SymbolId head, std::string value) {
    return {.kind = Kind::Literal, .symbol = head, .text = std::move(value)};
  }
  /// With `symbols::kAbsent`, this matches and builds `kAbsent`.
  static Pattern apply(SymbolId head, std::vector<Pattern> arguments = {}) {
    return {.kind = Kind::Apply, .symbol = head, .children = std::move(arguments)};
  }
  static Pattern both(Pattern first, Pattern second) {
    return {.kind = Kind::Both, .children = {std::move(first), std::move(second)}};
  }
  static Pattern hasSort(Pattern subject, SortId of) {
    return {.kind = Kind::HasSort, .sort = of, .children = {std::move(subject)}};
  }
  static Pattern freshName(SymbolId head) { return {.kind = Kind::FreshName, .symbol = head}; }
};

}  // namespace kiln
