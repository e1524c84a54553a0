// How each production looks in print.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "semantics/grammar/syntax.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::printing {

struct Piece {
  enum class Kind : std::uint8_t {
    Text,
    Argument,
    Space,
    Join,  ///< No space, unless two tokens might otherwise be read as one.
    NewLine,
    Indent,
    Dedent,
  };

  Kind kind = Kind::Text;
  std::string text;
  std::size_t item = 0;      ///< Of an argument, its index among the production's items...
  std::size_t argument = 0;  ///< ...and among its non-terminals.
};

struct Form {
  const Production* production = nullptr;
  ProductionId id = kNoProduction;
  std::vector<Piece> pieces;

  const std::vector<ProductionItem>& items() const { return production->items; }
  std::size_t lastItem() const { return items().size() - 1; }
  bool isTerminalAt(std::size_t item) const {
    return item < items().size() && items()[item].kind != ItemKind::NonTerminal;
  }
  bool opensLeft() const { return !items().empty() && !isTerminalAt(0); }
  bool opensRight() const { return !items().empty() && !isTerminalAt(lastItem()); }
};

/// The productions of what the kernel builds in, which a definition need not import to print it.
/// Their ids follow those of any definition.
enum BuiltinProduction : ProductionId {
  kSequenceForm = 0xFFFF0000,
  kMapForm,
  kMapItemForm,
  kSetForm,
  kSetItemForm,
  kListForm,
  kListItemForm,
  kParenthesesForm,
};

/// By a cell's `format`, whose items are its tags and the arguments between them.
std::vector<Piece> cellPieces(const std::string& tag, std::size_t arguments,
                              const Attribute* format);

/// Makes each form when it is first needed.
class Forms {
 public:
  Forms(const Syntax& syntax, PrintStyle style) : syntax_(syntax), style_(style) {}

  const Form& operator[](ProductionId id);

 private:
  const Syntax& syntax_;
  PrintStyle style_;
  std::unordered_map<ProductionId, Form> forms_;
};

}  // namespace kiln::printing
