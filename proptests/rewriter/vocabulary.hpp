// The signature of every random system: a few free constructors, and an operator of each theory.
#pragma once

#include <array>
#include <string_view>

#include "rewriter/system/system.hpp"

namespace kiln::proptests {

/// What the patterns of a random system are mostly made of.
enum class Theme : std::uint8_t { Free, C, A, AU, AC, ACU, Map, Set, List, K };
constexpr std::array<std::string_view, 10> kThemeNames = {"Free", "C",   "A",   "AU",   "AC",
                                                          "ACU",  "Map", "Set", "List", "K"};

/// How the terms of one theme are put together.
struct Family {
  SortId sort = sorts::kK;
  SymbolId join = symbols::kAbsent;
  SymbolId unit = symbols::kAbsent;
  SymbolId element = symbols::kAbsent;   ///< Absent where an element stands for itself.
  SymbolId stranger = symbols::kAbsent;  ///< A constant of `sort` that is no Tree.
  SymbolId box = symbols::kAbsent;       ///< Makes a Tree of a term of `sort`.
};

struct Vocabulary {
  Vocabulary();

  SymbolId operator[](std::string_view name) const { return signature.findSymbol(name).value(); }
  const Family& operator[](Theme theme) const { return families[static_cast<unsigned>(theme)]; }
  Pattern call(std::string_view name, std::vector<Pattern> arguments = {}) const {
    return Pattern::apply((*this)[name], std::move(arguments));
  }

  Signature signature;
  /// Leaf and Int are below Tree, which is the sort of all elements.
  SortId tree = signature.addSort("Tree");
  SortId leaf = signature.addSort("Leaf");
  std::array<Family, kThemeNames.size()> families;
  /// For `twice`, `depth` and `once`. Those of `subject` are left to each system.
  std::vector<Rule> equations;
};

const Vocabulary& vocabulary();

}  // namespace kiln::proptests
