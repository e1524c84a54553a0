#pragma once

#include <initializer_list>
#include <span>
#include <utility>

#include "rewriter/term/memory.hpp"

namespace kiln {

/// One reference to a term, released at the end of its life. It converts to a borrowed `Term`.
class Owned {
 public:
  Owned() = default;
  /// Takes a new reference.
  explicit Owned(Term term) : term_(retain(term)) {}
  /// Takes over a reference that the caller holds.
  static Owned adopt(Term term) {
    Owned owned;
    owned.term_ = term;
    return owned;
  }

  Owned(const Owned& other) : term_(retain(other.term_)) {}
  Owned(Owned&& other) noexcept : term_(other.take()) {}
  Owned& operator=(Owned other) noexcept {
    std::swap(term_, other.term_);
    return *this;
  }
  ~Owned() { release(term_); }

  operator Term() const { return term_; }  // NOLINT(google-explicit-constructor)
  Term get() const { return term_; }
  const Term* operator->() const { return &term_; }
  /// Hands the reference to the caller and leaves `kAbsent`.
  Term take() { return std::exchange(term_, kAbsent); }

 private:
  Term term_ = kAbsent;
};

/// `symbol(children)` as it stands: for free constructors only. See also `construct` (build.hpp).
Owned makeNode(SymbolId symbol, std::span<const Term> children, std::uint32_t origin = 0);
inline Owned makeNode(SymbolId symbol, std::initializer_list<Term> children) {
  return makeNode(symbol, std::span(children.begin(), children.size()));
}

}  // namespace kiln
