// The syntax declarations of a definition with every name resolved. Plain data, from which the
// parsers and the printer are built.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rewriter/system/signature.hpp"
#include "semantics/outer/attributes.hpp"

namespace kiln {

using ProductionId = std::uint32_t;
using ModuleId = std::uint32_t;
constexpr ProductionId kNoProduction = ~ProductionId{0};
constexpr SortId kNoSort = 0xFFFF;

/// `Syntax::sorts` starts with the kernel's built-in sorts, in their order, and then these.
namespace sorts {
constexpr SortId kBag = 11;  ///< Above every cell, cell fragment and cell collection.
constexpr SortId kKResult = 12;
}  // namespace sorts

struct SortDeclaration {
  std::string name;
  Attributes attributes;  ///< Of all its `syntax Sort [...]` sentences: `name`, `hook`, `token`...
  Span span;
};

/// `syntax Super ::= Sub`. Those that put every sort below KItem and K are not listed.
struct Subsort {
  SortId subsort = 0;
  SortId supersort = 0;
  ModuleId module = 0;
  Attributes attributes;
  Span span;
};

enum class ItemKind : std::uint8_t { Terminal, Regex, NonTerminal };

struct ProductionItem {
  ItemKind kind = ItemKind::Terminal;
  std::string text;  ///< The terminal, the regular expression, or the non-terminal's field name.
  SortId sort = kNoSort;  ///< K for a sort parameter.
  int parameter = -1;     ///< Which of the production's sort parameters it is, if any.
};

enum class ProductionKind : std::uint8_t {
  Plain,     ///< A constructor or a function.
  Token,     ///< `[token]`: makes tokens of its sort, from a terminal, a regex or a token sort.
  Bracket,   ///< Leaves no node.
  ListCons,  ///< `Element "separator" List`, of a `List{}` or `NeList{}`; the separator may be "".
  ListNil,   ///< `".List"`, which programs leave out. It directly follows its `ListCons`.
  Layout,    ///< Of `#Layout`.
};

struct Production {
  ProductionKind kind = ProductionKind::Plain;
  SortId sort = 0;     ///< K for a sort parameter.
  int parameter = -1;  ///< Which of its sort parameters the result is, if any.
  std::vector<ProductionItem> items;
  /// Its `symbol`, or a name made as K makes it. Productions with one label are one symbol.
  std::string label;
  /// Productions with one key, other than 0, and one arity overload each other.
  std::uint32_t overloadKey = 0;
  bool nonEmpty = false;  ///< Of an `NeList{}`.
  /// What priorities and associativity forbid, without brackets, as the child at the first item
  /// and at the last item, where those are non-terminals. Sorted.
  std::vector<ProductionId> notOnLeft;
  std::vector<ProductionId> notOnRight;
  Attributes attributes;
  ModuleId module = 0;
  Span span;

  std::vector<SortId> argumentSorts() const {
    std::vector<SortId> result;
    for (const ProductionItem& item : items) {
      if (item.kind == ItemKind::NonTerminal) result.push_back(item.sort);
    }
    return result;
  }
};

/// A cell's name and sorts, as rules see it. Its attributes are in the configuration's `Ast`.
struct CellSyntax {
  std::string name;
  SortId sort = 0;              ///< `XCell`
  SortId content = 0;           ///< Bag if it holds cells.
  SortId fragment = kNoSort;    ///< `XCellFragment`, if it holds cells.
  SortId collection = kNoSort;  ///< `XCellMap`, `XCellSet`, `XCellList` or `XCellBag`, if repeated.
  ModuleId module = 0;
  Span span;
};

/// `syntax lexical Name = r"..."`.
struct LexicalName {
  std::string name;
  std::string regex;
  Span span;
};

/// `syntax Name = Sort`.
struct SortSynonym {
  std::string name;
  SortId sort = 0;
};

struct Import {
  ModuleId module = 0;
  bool isPublic = true;
};

struct Module {
  std::string name;
  std::vector<Import> imports;
  std::vector<SortId> sorts;  ///< Those that it declares or gives a production.
  Attributes attributes;
  Span span;
};

/// Programs, but not rules, also have the syntax of `M-PROGRAM-PARSING` where they have `M`.
constexpr std::string_view kProgramParsingSuffix = "-PROGRAM-PARSING";

/// Holds only the modules that the main module and the syntax module need.
struct Syntax {
  std::vector<Module> modules;  ///< Each after those that it imports.
  std::vector<SortDeclaration> sorts;
  std::vector<Subsort> subsorts;  ///< With those of the cells' sorts.
  std::vector<Production> productions;
  std::vector<CellSyntax> cells;
  std::vector<LexicalName> lexicalNames;
  std::vector<SortSynonym> synonyms;
  ModuleId mainModule = 0;
  ModuleId syntaxModule = 0;

  /// By its name or a synonym.
  std::optional<SortId> findSort(std::string_view name) const;
  std::optional<ModuleId> findModule(std::string_view name) const;
  /// K's label for the production without its sorts: `_+__IMP-SYNTAX`.
  std::string shortLabel(const Production& production) const;
  /// As it is declared: `Exp ::= Exp "+" Exp`.
  std::string showProduction(const Production& production) const;
};

}  // namespace kiln
