#include <fmt/core.h>

#include <array>
#include <charconv>

#include "rewriter/builtins/literals.hpp"
#include "rewriter/builtins/real.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln {
namespace {

using builtins::FloatFormat;
using builtins::Real;

bool skipOneOf(std::string_view& rest, std::string_view letters) {
  if (rest.empty() || letters.find(rest.front()) == std::string_view::npos) return false;
  rest.remove_prefix(1);
  return true;
}

bool skipDigits(std::string_view& rest) {
  const std::size_t before = rest.size();
  while (skipOneOf(rest, "0123456789")) {
  }
  return rest.size() < before;
}

/// Skips all of a literal but its suffix.
bool skipNumber(std::string_view& rest) {
  const bool hasSign = skipOneOf(rest, "+-");
  for (const std::string_view word : {"Infinity", "NaN"}) {
    if (!rest.starts_with(word)) continue;
    rest.remove_prefix(word.size());
    return !(hasSign && word == "NaN");
  }
  const bool whole = skipDigits(rest);
  const bool fraction = skipOneOf(rest, ".") && skipDigits(rest);
  if (!whole && !fraction) return false;
  if (!skipOneOf(rest, "eE")) return true;
  skipOneOf(rest, "+-");
  return skipDigits(rest);
}

std::int64_t takeNumber(std::string_view& rest) {
  std::int64_t number = 0;
  rest.remove_prefix(std::from_chars(rest.begin(), rest.end(), number).ptr - rest.begin());
  return number;
}

std::optional<FloatFormat> parseSuffix(std::string_view suffix) {
  if (suffix.empty() || suffix == "d" || suffix == "D") return builtins::kBinary64;
  if (suffix == "f" || suffix == "F") return builtins::kBinary32;
  if (!skipOneOf(suffix, "pP")) return std::nullopt;
  const std::int64_t precision = takeNumber(suffix);
  if (!skipOneOf(suffix, "xX")) return std::nullopt;
  const std::int64_t exponentBits = takeNumber(suffix);
  return suffix.empty() ? FloatFormat::of(precision, exponentBits) : std::nullopt;
}

std::string suffixOf(FloatFormat format) {
  if (format == builtins::kBinary64) return "";
  if (format == builtins::kBinary32) return "f";
  return fmt::format("p{}x{}", format.precision, format.exponentBits);
}

}  // namespace

std::optional<Owned> parseFloat(std::string_view literal) {
  std::string_view suffix = literal;
  if (!skipNumber(suffix)) return std::nullopt;
  const auto format = parseSuffix(suffix);
  if (!format) return std::nullopt;
  const std::string number(literal.substr(0, literal.size() - suffix.size()));
  Real value(*format);
  return value.term(mpfr_strtofr(value.get(), number.c_str(), nullptr, 10, MPFR_RNDN));
}

std::string formatFloat(Term value) {
  const Real real(value);
  const std::string suffix = suffixOf(real.format());
  if (mpfr_nan_p(real.get())) return "NaN" + suffix;
  const std::string_view sign = mpfr_signbit(real.get()) ? "-" : "";
  if (mpfr_inf_p(real.get())) return fmt::format("{}Infinity{}", sign, suffix);
  mpfr_exp_t exponent = 0;
  char* digits = mpfr_get_str(nullptr, &exponent, 10, 0, real.get(), MPFR_RNDN);
  std::string text = fmt::format("{}0.{}e{}{}", sign, digits + sign.size(), exponent, suffix);
  mpfr_free_str(digits);
  return text;
}

std::string formatFloatBriefly(Term value) {
  const Real real(value);
  if (mpfr_number_p(real.get()) == 0) return formatFloat(value);
  const std::string suffix = suffixOf(real.format());
  const auto finish = [&](const std::string& number) {
    return number + (number.find_first_of(".e") == std::string::npos ? ".0" : "") + suffix;
  };
  if (builtins::isBinary64(value)) {
    std::array<char, 32> digits{};
    return finish(
        {digits.data(), std::to_chars(digits.begin(), digits.end(), floatValue(value)).ptr});
  }
  constexpr int kMostDigitsTried = 40;
  for (int digits = 1; digits <= kMostDigitsTried; ++digits) {
    std::string text = finish(real.print(fmt::format("%.{}Rg", digits)));
    if (equal(*parseFloat(text), value)) return text;
  }
  return formatFloat(value);
}

}  // namespace kiln
