#include "semantics/printer/writer.hpp"

#include <algorithm>

#include "rewriter/builtins/literals.hpp"
#include "rewriter/builtins/machine_integers.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/integer.hpp"
#include "rewriter/term/token.hpp"
#include "semantics/printer/freezers.hpp"

namespace kiln::printing {
namespace {

bool isArgument(const Piece& piece) { return piece.kind == Piece::Kind::Argument; }

/// A sort such as `syntax Stack [hook(LIST.List)]` has its own notation for the built-in values.
std::optional<ProductionId> ownNotation(const Syntax& syntax, SortId sort, SymbolId collection,
                                        const char* part) {
  if (sort <= sorts::kList || sort >= syntax.sorts.size() ||
      !syntax.sorts[sort].attributes.has("hook"))
    return std::nullopt;
  const std::string hook = std::string(collection == symbols::kMap    ? "MAP."
                                       : collection == symbols::kList ? "LIST."
                                                                      : "SET.") +
                           part;
  const auto found = std::ranges::find_if(syntax.productions, [&](const Production& production) {
    return production.sort == sort && production.attributes.value("hook") == hook;
  });
  if (found == syntax.productions.end()) return std::nullopt;
  return found - syntax.productions.begin();
}

bool isEmptyCollection(Term term) {
  const SymbolId symbol = term.symbol();
  return term.arity() == 0 &&
         (symbol == symbols::kMap || symbol == symbols::kSet || symbol == symbols::kList);
}

}  // namespace

std::optional<std::string> atomText(const Signature& signature, Term term, PrintStyle style) {
  if (term.arity() != 0) return formatMachineInteger(signature, term);
  const Symbol& symbol = signature[term.symbol()];
  const std::string& sort = signature.sorts()[symbol.sort].name;
  switch (term.symbol()) {
    case symbols::kAbsent:
      return term.is(kHole) ? "HOLE" : "#absent";
    case symbols::kInt:
      return formatInteger(term);
    case symbols::kFloat:
      return style == PrintStyle::Pretty ? formatFloat(term) : formatFloatBriefly(term);
    case symbols::kString:
    case symbols::kStringBuffer:
      return quoteString(blobBytes(term));
    case symbols::kBytes:
      return 'b' + quoteString(blobBytes(term));
    case symbols::kBool:
      return term.is(kTrue) ? "true" : "false";
    default:
      break;
  }
  if (symbol.kind == SymbolKind::Builtin) return '.' + sort;
  if (symbol.kind == SymbolKind::Token) return std::string(tokenText(term));
  if (symbol.kind == SymbolKind::Name) return sort + '#' + std::to_string(term.payload());
  return std::nullopt;
}

Writer::Writer(const Definition& definition, PrintStyle style)
    : definition_(definition),
      signature_(definition.signature()),
      style_(style),
      forms_(definition.syntax(), style),
      brackets_(definition.syntax(), signature_, style),
      page_(style) {}

std::string Writer::print(Term term, SortId sort, std::size_t limit) {
  std::vector<Task> stack = {Subterm{term, {.sort = sort}}};
  while (!stack.empty() && page_.text().size() <= limit) {
    const Task task = std::move(stack.back());
    stack.pop_back();
    std::visit([this](const auto& next) { perform(next); }, task);
    std::move(planned_.rbegin(), planned_.rend(), std::back_inserter(stack));
    planned_.clear();
  }
  return std::move(page_.text());
}

void Writer::plan(Task task) { planned_.push_back(std::move(task)); }

void Writer::perform(const Subterm& subterm) {
  const auto& [term, place, form, second] = subterm;
  if (form != nullptr) return planApplication(*form, std::array{term, second}, place);
  const bool showsAsSequence = style_ == PrintStyle::Pretty && place.sort == sorts::kK;
  if (term.isNodeOf(symbols::kSequence) || (showsAsSequence && !term.is(kEmptyK))) {
    return planSequence(term, place);
  }
  if (isEmptyCollection(term)) {
    if (const auto unit = ownNotation(definition_.syntax(), place.sort, term.symbol(), "unit"))
      return planApplication(forms_[*unit], {}, place);
  }
  if (const auto text = atomText(signature_, term, style_)) return page_.write(*text);
  if (term.symbol() < symbols::kFirstFree) return planCollection(term, place);
  if (const Production* production = definition_.production(term.symbol())) {
    return planConstructor(term, production - definition_.syntax().productions.data(), place);
  }
  if (term.symbol() == definition_.layout().none &&
      std::ranges::count(definition_.syntax().cells, place.sort, &CellSyntax::sort) > 0) {
    return planText('.' + signature_.sorts()[place.sort].name);
  }
  if (!planCellTerm(term)) planUndeclared(term);
}

void Writer::planSequence(Term sequence, const Place& place) {
  std::vector<Subterm> items;
  for (const Term item : sequences::items(sequence)) items.push_back({item});
  if (style_ == PrintStyle::Pretty) items.push_back({kEmptyK});
  planChain(forms_[kSequenceForm], std::move(items), place, false);
}

void Writer::planCollection(Term collection, const Place& place) {
  const bool isMap = collection.symbol() == symbols::kMap;
  const bool isList = collection.symbol() == symbols::kList;
  const Form& item =
      forms_[ownNotation(definition_.syntax(), place.sort, collection.symbol(), "element")
                 .value_or(isMap    ? kMapItemForm
                           : isList ? kListItemForm
                                    : kSetItemForm)];
  const std::vector<Term> parts = partsOf(signature_, collection);
  std::vector<Subterm> elements;
  for (std::size_t index = 0; index < parts.size(); index += isMap ? 2 : 1) {
    elements.push_back({parts[index], place, &item, isMap ? parts[index + 1] : kAbsent});
  }
  if (elements.size() == 1) return plan(elements.front());
  const Form& concatenation = forms_[isMap ? kMapForm : isList ? kListForm : kSetForm];
  planChain(concatenation, std::move(elements), place, !isList);
}

bool Writer::isEmptyUserList(Term term) const {
  const Production* production = definition_.production(term.symbol());
  return production != nullptr && production->kind == ProductionKind::ListNil;
}

void Writer::planConstructor(Term term, ProductionId id, const Place& place) {
  if (style_ == PrintStyle::Line) {
    if (std::optional<Owned> context = thaw(definition_, id, term)) {
      return plan(Subterm{thawed_.emplace_back(*std::move(context)), place});
    }
  }
  const Form& form = forms_[id];
  const std::vector<Term> parts = partsOf(signature_, term);
  if (style_ != PrintStyle::Pretty) {
    // Programs leave out the end of a list.
    if (isEmptyUserList(term) && (style_ == PrintStyle::Program || place.isBetweenTerminals())) {
      return;
    }
    if (form.production->kind == ProductionKind::ListCons && isEmptyUserList(parts.back())) {
      Place alone = place;
      alone.sort = form.items().front().sort;
      // The last element stands where the rest of the list would, but is an element like the
      // others.
      if (style_ == PrintStyle::Line && place.parent != nullptr &&
          place.parent->production->kind == ProductionKind::ListCons && place.item != 0)
        alone.item = 0;
      return plan(Subterm{parts.front(), alone});
    }
  }
  const Theory theory = signature_[term.symbol()].theory;
  if (theory == Theory::Free || std::ranges::count_if(form.pieces, isArgument) != 2) {
    return planApplication(form, parts, place);
  }
  std::vector<Subterm> elements;
  for (const Term part : parts) elements.push_back({part});
  planChain(form, std::move(elements), place, theory != Theory::A);
}

/// What the compiler made up has no syntax, and shows as a call.
void Writer::planUndeclared(Term term) {
  planText(signature_[term.symbol()].name);
  const std::vector<Term> parts = partsOf(signature_, term);
  for (const Term& part : parts) {
    planText(&part == parts.data() ? "(" : ", ");
    plan(Subterm{part});
  }
  if (!parts.empty()) planText(")");
}

void Writer::planBracketed(const Form& form, const Place& place,
                           const std::function<void(const Place&)>& planInside) {
  const std::optional<ProductionId> bracket = brackets_.around(form, place);
  if (!bracket) return planInside(place);
  for (const Piece& piece : forms_[*bracket].pieces) {
    isArgument(piece) ? planInside(Place{}) : plan(piece);
  }
}

void Writer::planApplication(const Form& form, std::span<const Term> arguments,
                             const Place& place) {
  planBracketed(form, place, [&](const Place& here) {
    for (const Piece& piece : form.pieces) {
      if (!isArgument(piece)) {
        plan(piece);
      } else if (piece.argument < arguments.size()) {
        plan(Subterm{arguments[piece.argument], brackets_.inside(here, form, piece.item)});
      }
    }
  });
}

/// A binary form over any number of elements, nested to the right: `a + b + c`, `f(a, f(b, c))`.
void Writer::planChain(const Form& form, std::vector<Subterm> elements, const Place& place,
                       bool sorted) {
  const auto first = std::ranges::find_if(form.pieces, isArgument);
  const auto second = std::find_if(first + 1, form.pieces.end(), isArgument);
  planBracketed(form, place, [&](const Place& here) {
    const Place asFirst = brackets_.inside(here, form, first->item);
    const Place asSecond = brackets_.inside(here, form, second->item);
    std::vector<Task> tasks;
    for (Subterm& element : elements) {
      const bool isLast = &element == &elements.back();
      element.place = isLast && !sorted ? asSecond : asFirst;
      if (sorted || !tasks.empty()) element.place.left = asSecond.left;
      // An element of a built-in collection binds tighter than the collection's concatenation.
      if (element.form != nullptr) element.place.parent = nullptr;
      tasks.emplace_back(element);
    }
    const std::span<const Piece> start(form.pieces.begin(), first);
    const std::span<const Piece> middle(first + 1, second);
    const std::span<const Piece> end(second + 1, form.pieces.end());
    if (start.empty() && end.empty()) return planSeparated(std::move(tasks), middle, sorted);
    for (std::size_t index = 0; index + 1 < tasks.size(); ++index) {
      planPieces(start);
      plan(tasks[index]);
      planPieces(middle);
    }
    plan(tasks.back());
    for (std::size_t index = 1; index < tasks.size(); ++index) planPieces(end);
  });
}

void Writer::planSeparated(std::vector<Task> elements, std::span<const Piece> separator,
                           bool sorted) {
  sorted = sorted && elements.size() > 1;
  for (Task& element : elements) {
    if (sorted) {
      plan(StartElement{});
    } else if (&element != elements.data()) {
      planPieces(separator);
    }
    plan(std::move(element));
  }
  if (sorted) plan(SortElements{elements.size(), {separator.begin(), separator.end()}});
}

}  // namespace kiln::printing
