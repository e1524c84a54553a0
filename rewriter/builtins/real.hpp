// Floats of any format, through MPFR.
//
// A binary64 float's blob is its double and nothing else. In any other format, the nearest double
// is followed by the `FloatFormat` and by the exact value in hexadecimal.
#pragma once

#include <cstdio>
// MPFR declares its printing functions only after <cstdio>.
#include <mpfr.h>

#include <string>

#include "rewriter/builtins/arguments.hpp"

namespace kiln::builtins {

struct FloatFormat {
  std::int32_t precision = 53;
  std::int32_t exponentBits = 11;

  static constexpr std::int64_t kMaxPrecision = 1 << 16;
  static constexpr std::int64_t kMaxExponentBits = 24;

  /// Nothing if either is below 2 or above its limit.
  static std::optional<FloatFormat> of(std::int64_t precision, std::int64_t exponentBits);
  bool operator==(const FloatFormat&) const = default;
  /// MPFR's exponents, whose significands are below 1: of the largest and the smallest value.
  long maxExponent() const { return 1L << (exponentBits - 1); }
  long minExponent() const { return 4 - maxExponent() - precision; }
};

constexpr FloatFormat kBinary64{53, 11};
constexpr FloatFormat kBinary32{24, 8};

inline bool isBinary64(Term value) { return blobBytes(value).size() == sizeof(double); }
FloatFormat formatOf(Term value);
/// A precision and a number of exponent bits, from `index` on.
FloatFormat formatAt(Call call, std::size_t index);
/// All NaNs become one term.
Owned makeBinary64(double value);

class Real {
 public:
  explicit Real(FloatFormat format);
  explicit Real(Term value);
  Real(const Real&) = delete;
  Real& operator=(const Real&) = delete;
  ~Real() { mpfr_clear(&value_); }

  mpfr_ptr get() { return &value_; }
  mpfr_srcptr get() const { return &value_; }
  FloatFormat format() const { return format_; }

  /// Brings the value into its format's range, with subnormals and infinities. `direction` is what
  /// the MPFR function that set the value returned, so that nothing is rounded twice.
  Owned term(int direction = 0);
  /// By a format of `mpfr_printf` with one conversion, of this number.
  std::string print(const std::string& conversion) const;

 private:
  FloatFormat format_;
  __mpfr_struct value_{};
};

}  // namespace kiln::builtins
