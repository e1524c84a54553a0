// Nodes that hold bytes: strings, byte arrays, floats and large integers.
#pragma once

#include <string_view>

#include "rewriter/term/owned.hpp"

namespace kiln {

struct Blob {
  Node header;
  std::size_t size;
  std::size_t capacity;

  char* bytes() { return reinterpret_cast<char*>(this + 1); }
};

inline bool isBlob(Term term) { return term.isNode() && term.node()->arity == 0; }

inline std::string_view blobBytes(Term term) {
  auto* blob = reinterpret_cast<Blob*>(term.node());
  return {blob->bytes(), blob->size};
}

Owned makeBlob(SymbolId symbol, std::string_view bytes);
/// Appends in place, in amortised constant time a byte, when the blob is unshared.
Owned appendToBlob(Owned blob, std::string_view bytes);

/// Frees a blob that has no reference left.
void freeBlob(Node* node) noexcept;

inline Owned makeString(std::string_view text) { return makeBlob(symbols::kString, text); }

/// A float's blob starts with its value as a double.
Owned makeFloat(double value);
double floatValue(Term term);

}  // namespace kiln
