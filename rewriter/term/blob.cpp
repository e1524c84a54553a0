#include "rewriter/term/blob.hpp"

#include <algorithm>
#include <cstring>

#include "rewriter/term/allowance.hpp"
#include "rewriter/term/errors.hpp"

namespace kiln {
namespace {

constexpr std::size_t kBookkeepingWords = (sizeof(Blob) - sizeof(Node)) / sizeof(Term);

/// A small blob takes the place of a node with this many children.
std::size_t wordsFor(std::size_t capacity) {
  return kBookkeepingWords + (capacity + sizeof(Term) - 1) / sizeof(Term);
}

Blob* allocateBlob(SymbolId symbol, std::size_t capacity) {
  if (capacity > allowance.blobBytes) throw LimitError("a value is too large");
  const std::size_t words = wordsFor(capacity);
  Node* node = words <= kMaxPooledArity ? allocate(symbol, words)
                                        : allocateUnpooled(sizeof(Node) + words * sizeof(Term));
  *node = {1, symbol, 0, 0, 0};
  auto* blob = reinterpret_cast<Blob*>(node);
  blob->size = 0;
  blob->capacity = (words - kBookkeepingWords) * sizeof(Term);
  return blob;
}

void append(Blob* blob, std::string_view bytes) {
  std::copy(bytes.begin(), bytes.end(), blob->bytes() + blob->size);
  blob->size += bytes.size();
  blob->header.hash = 0;
}

}  // namespace

void freeBlob(Node* node) noexcept {
  const std::size_t words = wordsFor(reinterpret_cast<Blob*>(node)->capacity);
  freeShell(node, std::min<std::size_t>(words, kFreeLists));
}

Owned makeBlob(SymbolId symbol, std::string_view bytes) {
  Blob* blob = allocateBlob(symbol, bytes.size());
  append(blob, bytes);
  return Owned::adopt(Term::counted(&blob->header));
}

Owned appendToBlob(Owned blob, std::string_view bytes) {
  auto* old = reinterpret_cast<Blob*>(blob->node());
  const std::size_t size = old->size + bytes.size();
  const bool unshared = isUnshared(blob);
  if (unshared && size <= old->capacity) {
    append(old, bytes);
    return blob;
  }
  Blob* grown = allocateBlob(old->header.symbol, unshared ? size + size / 2 : size);
  append(grown, blobBytes(blob));
  append(grown, bytes);
  return Owned::adopt(Term::counted(&grown->header));
}

Owned makeFloat(double value) {
  return makeBlob(symbols::kFloat, {reinterpret_cast<const char*>(&value), sizeof value});
}

double floatValue(Term term) {
  double value = 0;
  std::memcpy(&value, blobBytes(term).data(), sizeof value);
  return value;
}

}  // namespace kiln
