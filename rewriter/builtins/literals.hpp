// K's literals, read and written. A string is a row of bytes: `\xNN` stands for one byte, and `\u`
// and `\U` for a code point in UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "rewriter/term/owned.hpp"

namespace kiln {

/// The bytes that `"..."` stands for, or nothing if it is malformed.
std::optional<std::string> unquoteString(std::string_view literal);
/// In double quotes, with all but printable ASCII escaped.
std::string quoteString(std::string_view bytes);
/// Returns false if the code point is a surrogate or beyond Unicode.
bool appendUtf8(std::string& text, char32_t codePoint);

/// `1.5`, `2e-3f`, `-Infinity`, `1.0p113x15`, or nothing if it is malformed.
std::optional<Owned> parseFloat(std::string_view literal);
/// As K writes it, with every digit that its precision has: `0.15000000000000000e1`.
std::string formatFloat(Term value);
/// With the fewest digits that read back as the same value: `1.5`.
std::string formatFloatBriefly(Term value);

/// From a literal or token as written to the `text` of a `Pattern::Kind::Literal`, which
/// `makeLiteral` takes too. `symbol` is `symbols::kInt`, `kFloat`, `kString`, `kBytes`, `kBool` or
/// the symbol of a sort's tokens. Nothing if the text is no value of that kind.
std::optional<std::string> decodeLiteral(SymbolId symbol, std::string_view written);

}  // namespace kiln
