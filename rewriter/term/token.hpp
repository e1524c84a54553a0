// Tokens are atoms whose payload is a hash of their text, so a token is the same word in every
// process. A table, which threads share, gives the text back and settles collisions.
#pragma once

#include <string_view>

#include "rewriter/term/term.hpp"

namespace kiln {

Term makeToken(SymbolId symbol, std::string_view text);
/// The text of a term that `makeToken` made. It lives as long as the process.
std::string_view tokenText(Term token);

}  // namespace kiln
