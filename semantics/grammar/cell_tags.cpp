#include "semantics/grammar/cell_tags.hpp"

#include <fmt/core.h>

#include "semantics/outer/scan.hpp"
#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace kiln {

void readCellTags(Ast& cell, const Sources& sources) {
  const std::string_view text = sources.code(cell.span);
  const auto part = [&](std::size_t begin, std::size_t end) {
    return Span{cell.span.file, static_cast<std::uint32_t>(cell.span.begin + begin),
                static_cast<std::uint32_t>(cell.span.begin + end)};
  };
  const auto nameAt = [&](std::size_t at) {
    return text.substr(at, text.find_first_of(" \t\n=/>", at) - at);
  };
  const auto skipBlanks = [&](std::size_t at) { return text.find_first_not_of(" \t\n", at); };

  cell.text = nameAt(1);
  std::size_t at = skipBlanks(1 + cell.text.size());
  while (text[at] != '>' && text[at] != '/') {
    const std::size_t quote = text.find('"', at);
    const std::size_t length = outer::stringLength(text.substr(quote));
    cell.attributes.entries.push_back(
        {std::string(nameAt(at)), unquote(text.substr(quote, length)), part(at, quote + length)});
    at = skipBlanks(quote + length);
  }
  if (text[at] == '/') return;
  const std::size_t closing = text.rfind("</");
  if (nameAt(closing + 2) == cell.text) return;
  throw SourceError(sources, {{part(closing, text.size()),
                               fmt::format("expected `</{}>`", cell.text),
                               {},
                               {{"the cell starts here", part(0, at + 1)}}}});
}

}  // namespace kiln
