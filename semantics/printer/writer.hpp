// Walks a term with a stack of things still to print.
#pragma once

#include <limits>
#include <variant>

#include "semantics/definition.hpp"
#include "semantics/printer/brackets.hpp"
#include "semantics/printer/page.hpp"

namespace kiln::printing {

/// The text of a number, a string, a token, a name or an empty collection.
std::optional<std::string> atomText(const Signature& signature, Term term, PrintStyle style);

/// `printTerm` in the style `Pretty`, for a place of this sort: in K, an item ends in `~> .K`.
std::string printPretty(const Definition& definition, Term term, SortId sort);

class Writer {
 public:
  Writer(const Definition& definition, PrintStyle style);

  /// Stops once the text is longer than `limit`.
  std::string print(Term term, SortId sort,
                    std::size_t limit = std::numeric_limits<std::size_t>::max());

 private:
  /// A term or, with a form, an element of a built-in collection: that form over one or two terms.
  struct Subterm {
    Term term;
    Place place;
    const Form* form = nullptr;
    Term second = kAbsent;
  };
  /// A cell, which need not have a term of its own: its fields may lie within its parent's.
  struct CellView {
    CellId cell;
    const Term* fields;
    bool isFragment = false;
  };
  struct StartElement {};
  struct SortElements {
    std::size_t count;
    std::vector<Piece> separator;
  };
  using Task = std::variant<Subterm, Piece, CellView, StartElement, SortElements>;

  // Each of these writes what it can, and plans the rest in the order of its text.
  void perform(const Subterm& subterm);
  void perform(const Piece& piece) { page_.write(piece); }
  void perform(StartElement) { page_.startElement(); }
  void perform(const SortElements& sort) { page_.sortElements(sort.count, sort.separator); }
  void perform(const CellView& view);

  void plan(Task task);
  void planText(std::string text) { plan(Piece{Piece::Kind::Text, std::move(text)}); }
  void planPieces(std::span<const Piece> pieces) {
    planned_.insert(planned_.end(), pieces.begin(), pieces.end());
  }
  void planSequence(Term sequence, const Place& place);
  void planCollection(Term collection, const Place& place);
  void planConstructor(Term term, ProductionId id, const Place& place);
  void planUndeclared(Term term);
  void planApplication(const Form& form, std::span<const Term> arguments, const Place& place);
  void planChain(const Form& form, std::vector<Subterm> elements, const Place& place, bool sorted);
  void planSeparated(std::vector<Task> elements, std::span<const Piece> separator, bool sorted);
  /// Calls `planInside` with the place that the form has within whatever bracket it needs.
  void planBracketed(const Form& form, const Place& place,
                     const std::function<void(const Place&)>& planInside);

  bool planCellTerm(Term term);
  void planChild(const CellView& parent, CellId child);
  void planInstances(CellId cell, Term field);

  bool isEmptyUserList(Term term) const;

  const Definition& definition_;
  const Signature& signature_;
  PrintStyle style_;
  Forms forms_;
  Brackets brackets_;
  Page page_;
  std::vector<Task> planned_;
  std::vector<Owned> thawed_;
};

}  // namespace kiln::printing
