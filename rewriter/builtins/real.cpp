#include "rewriter/builtins/real.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstring>
#include <limits>

namespace kiln::builtins {
namespace {

constexpr std::size_t kDigitsOffset = sizeof(double) + sizeof(FloatFormat);

}  // namespace

std::optional<FloatFormat> FloatFormat::of(std::int64_t precision, std::int64_t exponentBits) {
  if (precision < 2 || precision > kMaxPrecision) return std::nullopt;
  if (exponentBits < 2 || exponentBits > kMaxExponentBits) return std::nullopt;
  return FloatFormat{static_cast<std::int32_t>(precision), static_cast<std::int32_t>(exponentBits)};
}

FloatFormat formatOf(Term value) {
  FloatFormat format;
  if (!isBinary64(value)) {
    std::memcpy(&format, blobBytes(value).data() + sizeof(double), sizeof format);
  }
  return format;
}

FloatFormat formatAt(Call call, std::size_t index) {
  if (const auto format = FloatFormat::of(clampedAt(call, index), clampedAt(call, index + 1))) {
    return *format;
  }
  undefined(fmt::format("a float has 2 to {} bits of precision and 2 to {} bits of exponent",
                        FloatFormat::kMaxPrecision, FloatFormat::kMaxExponentBits));
}

Owned makeBinary64(double value) {
  return makeFloat(std::isnan(value) ? std::numeric_limits<double>::quiet_NaN() : value);
}

Real::Real(FloatFormat format) : format_(format) { mpfr_init2(&value_, format.precision); }

Real::Real(Term value) : Real(formatOf(value)) {
  if (isBinary64(value)) {
    mpfr_set_d(&value_, floatValue(value), MPFR_RNDN);
  } else {
    const std::string digits(blobBytes(value).substr(kDigitsOffset));
    mpfr_set_str(&value_, digits.c_str(), 0, MPFR_RNDN);
  }
}

Owned Real::term(int direction) {
  // MPFR keeps its exponent range for each thread.
  const mpfr_exp_t lowest = mpfr_get_emin();
  const mpfr_exp_t highest = mpfr_get_emax();
  mpfr_set_emin(format_.minExponent());
  mpfr_set_emax(format_.maxExponent());
  mpfr_subnormalize(&value_, mpfr_check_range(&value_, direction, MPFR_RNDN), MPFR_RNDN);
  mpfr_set_emin(lowest);
  mpfr_set_emax(highest);

  Owned nearest = makeBinary64(mpfr_get_d(&value_, MPFR_RNDN));
  if (format_ == kBinary64) return nearest;
  std::string rest(reinterpret_cast<const char*>(&format_), sizeof format_);
  rest += mpfr_nan_p(&value_) ? "nan" : print("%Ra");
  return appendToBlob(std::move(nearest), rest);
}

std::string Real::print(const std::string& conversion) const {
  char* printed = nullptr;
  const int length = mpfr_asprintf(&printed, conversion.c_str(), &value_);
  require(length >= 0, "the float cannot be written in this format");
  std::string text(printed, length);
  mpfr_free_str(printed);
  return text;
}

}  // namespace kiln::builtins
