// Unbounded integers. One that fits 63 bits is always small; a larger one is a blob of limbs.
#pragma once

#include <gmp.h>

#include <optional>
#include <string>
#include <string_view>

#include "rewriter/term/owned.hpp"

namespace kiln {

Owned makeInteger(std::int64_t value);
Owned makeInteger(mpz_srcptr value);
/// Reads digits with an optional sign, and nothing else.
std::optional<Owned> parseInteger(std::string_view text, int base = 10);
std::string formatInteger(Term integer, int base = 10);

/// An Int term as a read-only GMP number, with no copy. It lives no longer than the term.
class IntegerView {
 public:
  explicit IntegerView(Term integer);
  IntegerView(const IntegerView&) = delete;
  IntegerView& operator=(const IntegerView&) = delete;
  mpz_srcptr get() const { return &view_; }

 private:
  mp_limb_t limb_ = 0;
  __mpz_struct view_{};
};

/// A GMP number to compute into.
class BigInteger {
 public:
  BigInteger() { mpz_init(&value_); }
  BigInteger(const BigInteger&) = delete;
  BigInteger& operator=(const BigInteger&) = delete;
  ~BigInteger() { mpz_clear(&value_); }
  mpz_ptr get() { return &value_; }
  Owned term() const { return makeInteger(&value_); }

 private:
  __mpz_struct value_{};
};

}  // namespace kiln
