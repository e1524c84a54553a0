#include "semantics/printer/forms.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <span>

namespace kiln::printing {
namespace {

using Kind = Piece::Kind;

ProductionItem word(std::string text) { return {ItemKind::Terminal, std::move(text)}; }
ProductionItem hole(SortId sort) { return {ItemKind::NonTerminal, "", sort}; }

Production concatenation(SortId sort) {
  return {.sort = sort, .items = {hole(sort), hole(sort)}, .attributes = {{{"format", "%1%n%2"}}}};
}

Production element(SortId sort, const char* name) {
  return {.sort = sort, .items = {word(name), word("("), hole(sorts::kKItem), word(")")}};
}

const Production& builtinProduction(ProductionId id) {
  static const Production productions[] = {
      {.sort = sorts::kK, .items = {hole(sorts::kKItem), word("~>"), hole(sorts::kKItem)}},
      concatenation(sorts::kMap),
      {.sort = sorts::kMap,
       .items = {hole(sorts::kKItem), word("|->"), hole(sorts::kKItem)},
       .notOnLeft = {kMapForm, kMapItemForm},
       .notOnRight = {kMapForm, kMapItemForm}},
      concatenation(sorts::kSet),
      element(sorts::kSet, "SetItem"),
      concatenation(sorts::kList),
      element(sorts::kList, "ListItem"),
      {.items = {word("("), hole(sorts::kK), word(")")}},
  };
  return productions[id - kSequenceForm];
}

bool isWord(const ProductionItem& item, std::string_view text) {
  return item.kind == ItemKind::Terminal && item.text == text;
}

/// Whether it reads `name(A, B)`.
bool isCall(const std::vector<ProductionItem>& items) {
  if (items.size() < 3 || items[0].kind != ItemKind::Terminal) return false;
  if (!isWord(items[1], "(") || !isWord(items.back(), ")")) return false;
  for (std::size_t index = 2; index + 1 < items.size(); ++index) {
    const bool fits =
        index % 2 == 0 ? items[index].kind == ItemKind::NonTerminal : isWord(items[index], ",");
    if (!fits) return false;
  }
  return true;
}

/// Whether it is a call whose arguments all have names.
bool isRecord(const std::vector<ProductionItem>& items) {
  return isCall(items) && items.size() > 3 &&
         std::ranges::none_of(items, [](const auto& item) { return item.text.empty(); });
}

Piece pieceOf(const std::vector<ProductionItem>& items, std::size_t index) {
  if (items[index].kind != ItemKind::NonTerminal) return {Kind::Text, items[index].text};
  const auto before = std::span(items).first(index);
  const std::size_t argument =
      std::ranges::count(before, ItemKind::NonTerminal, &ProductionItem::kind);
  return {Kind::Argument, "", index, argument};
}

/// Whether people write no space before this item.
bool joinsPrevious(const std::vector<ProductionItem>& items, std::size_t index, PrintStyle style) {
  const ProductionItem& previous = items[index - 1];
  const ProductionItem& next = items[index];
  if (isWord(previous, "(") || isWord(previous, "[")) return true;
  if (isWord(next, ")") || isWord(next, "]") || isWord(next, ",") || isWord(next, ";")) return true;
  if (isWord(next, "(") || isWord(next, "[")) {
    return previous.kind == ItemKind::NonTerminal || isCall(items);
  }
  const bool selects = items[0].kind == ItemKind::NonTerminal && isWord(items[1], ".");
  return style == PrintStyle::Line && selects && index <= 2;
}

std::vector<Piece> defaultPieces(const std::vector<ProductionItem>& items, PrintStyle style) {
  const bool pretty = style == PrintStyle::Pretty;
  const bool record = pretty && isRecord(items);
  std::vector<Piece> pieces;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (index > 0) {
      pieces.push_back({!pretty && joinsPrevious(items, index, style) ? Kind::Join : Kind::Space});
    }
    if (record && items[index].kind == ItemKind::NonTerminal) {
      pieces.push_back({Kind::Text, items[index].text + ": "});
    }
    pieces.push_back(pieceOf(items, index));
    if (record && index == 1) pieces.push_back({Kind::Text, "..."});
  }
  return pieces;
}

Piece letterPiece(char letter) {
  return letter == ' ' ? Piece{Kind::Space} : Piece{Kind::Text, std::string(1, letter)};
}

/// Colours are left out, and so is an item that the production lacks.
std::vector<Piece> formatPieces(const std::vector<ProductionItem>& items, std::string_view format) {
  std::vector<Piece> pieces;
  for (const char* at = format.begin(); at != format.end();) {
    if (*at++ != '%' || at == format.end()) {
      pieces.push_back(letterPiece(at[-1]));
    } else if (std::isdigit(static_cast<unsigned char>(*at)) != 0) {
      std::size_t number = 0;
      at = std::from_chars(at, format.end(), number).ptr;
      if (number >= 1 && number <= items.size()) pieces.push_back(pieceOf(items, number - 1));
    } else if (const char letter = *at++; letter == 'n' || letter == 'i' || letter == 'd') {
      pieces.push_back({letter == 'n'   ? Kind::NewLine
                        : letter == 'i' ? Kind::Indent
                                        : Kind::Dedent});
    } else if (letter != 'c' && letter != 'r') {
      pieces.push_back(letterPiece(letter));
    }
  }
  return pieces;
}

}  // namespace

std::vector<Piece> cellPieces(const std::string& tag, std::size_t arguments,
                              const Attribute* format) {
  std::vector<ProductionItem> items(arguments + 2, hole(sorts::kK));
  items.front() = word("<" + tag);
  items.back() = word("</" + tag);
  if (format != nullptr) return formatPieces(items, format->value);
  std::string lines = "%1%i";
  for (std::size_t index = 0; index < arguments; ++index)
    lines.append("%n%").append(std::to_string(index + 2));
  return formatPieces(items, lines.append("%d%n%").append(std::to_string(items.size())));
}

const Form& Forms::operator[](ProductionId id) {
  const auto [entry, isNew] = forms_.try_emplace(id);
  Form& form = entry->second;
  if (!isNew) return form;
  form.id = id;
  form.production = id >= kSequenceForm ? &builtinProduction(id) : &syntax_.productions[id];
  // A format may print what does not parse.
  const Attribute* format =
      style_ == PrintStyle::Program ? nullptr : form.production->attributes.find("format");
  form.pieces = format != nullptr ? formatPieces(form.items(), format->value)
                                  : defaultPieces(form.items(), style_);
  return form;
}

}  // namespace kiln::printing
