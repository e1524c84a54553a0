// FLOAT. Every result is correctly rounded, so it is the same on every machine.
#include <cmath>
#include <functional>

#include "rewriter/builtins/modules.hpp"
#include "rewriter/builtins/real.hpp"

namespace kiln::builtins {
namespace {

using BinaryOnReals = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

Term floatAt(Call call, std::size_t index) { return termAt(call, index, symbols::kFloat); }
bool bothBinary64(Call call) {
  return isBinary64(floatAt(call, 0)) && isBinary64(floatAt(call, 1));
}

template <int (*operation)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t)>
Owned unary(Call call) {
  Real value(floatAt(call, 0));
  return value.term(operation(value.get(), value.get(), MPFR_RNDN));
}

template <BinaryOnReals operation>
Owned binary(Call call) {
  Real left(floatAt(call, 0));
  return left.term(operation(left.get(), left.get(), Real(floatAt(call, 1)).get(), MPFR_RNDN));
}

/// The processor rounds these four just as MPFR does.
template <class OnDoubles, BinaryOnReals operation>
Owned arithmetic(Call call) {
  if (!bothBinary64(call)) return binary<operation>(call);
  return makeBinary64(OnDoubles()(floatValue(call.arguments[0]), floatValue(call.arguments[1])));
}

template <class Relation>
Owned realComparison(Call call) {
  if (bothBinary64(call)) {
    return makeBool(Relation()(floatValue(call.arguments[0]), floatValue(call.arguments[1])));
  }
  const Real left(floatAt(call, 0));
  const Real right(floatAt(call, 1));
  const bool unordered = mpfr_unordered_p(left.get(), right.get()) != 0;
  const double order = unordered ? std::nan("") : mpfr_cmp(left.get(), right.get());
  return makeBool(Relation()(order, 0.0));
}

template <int (*predicate)(mpfr_srcptr)>
Owned test(Call call) {
  return makeBool(predicate(Real(floatAt(call, 0)).get()) != 0);
}

Owned root(Call call) {
  Real value(floatAt(call, 0));
  return value.term(mpfr_rootn_ui(value.get(), value.get(), countAt(call, 1), MPFR_RNDN));
}

/// The unbiased exponent field: zeros and subnormals have the lowest, NaN and infinity the highest.
Owned exponent(Call call) {
  const Real value(floatAt(call, 0));
  const long highest = value.format().maxExponent();
  if (mpfr_number_p(value.get()) == 0) return makeInteger(highest);
  if (mpfr_zero_p(value.get())) return makeInteger(1 - highest);
  return makeInteger(std::max<long>(mpfr_get_exp(value.get()) - 1, 1 - highest));
}

Owned floatToInteger(Call call) {
  const Real value(floatAt(call, 0));
  require(mpfr_number_p(value.get()) != 0, "the float is not finite");
  BigInteger result;
  mpfr_get_z(result.get(), value.get(), MPFR_RNDN);
  return result.term();
}

Owned fromInteger(Call call) {
  const Term integer = integerAt(call, 0);
  const FloatFormat format = formatAt(call, 1);
  if (integer.isSmall() && format == kBinary64) {
    return makeFloat(static_cast<double>(integer.smallValue()));
  }
  Real result(format);
  return result.term(mpfr_set_z(result.get(), IntegerView(integer).get(), MPFR_RNDN));
}

Owned toFormat(Call call) {
  Real result(formatAt(call, 1));
  return result.term((mpfr_set)(result.get(), Real(floatAt(call, 0)).get(), MPFR_RNDN));
}

Owned smallest(Call call) {
  Real result(formatAt(call, 0));
  mpfr_set_ui_2exp(result.get(), 1, result.format().minExponent() - 1, MPFR_RNDN);
  return result.term();
}

Owned largest(Call call) {
  Real result(formatAt(call, 0));
  mpfr_set_ui_2exp(result.get(), 1, result.format().maxExponent(), MPFR_RNDN);
  mpfr_nextbelow(result.get());
  return result.term();
}

}  // namespace

Hooks floatHooks() {
  return {
      {"FLOAT.abs", unary<mpfr_abs>},
      {"FLOAT.acos", unary<mpfr_acos>},
      {"FLOAT.add", arithmetic<std::plus<>, mpfr_add>},
      {"FLOAT.asin", unary<mpfr_asin>},
      {"FLOAT.atan", unary<mpfr_atan>},
      {"FLOAT.atan2", binary<mpfr_atan2>},
      {"FLOAT.ceil", unary<mpfr_rint_ceil>},
      {"FLOAT.cos", unary<mpfr_cos>},
      {"FLOAT.div", arithmetic<std::divides<>, mpfr_div>},
      {"FLOAT.eq", realComparison<std::equal_to<>>},
      {"FLOAT.exp", unary<mpfr_exp>},
      {"FLOAT.exponent", exponent},
      {"FLOAT.exponentBits",
       [](Call call) { return makeInteger(formatOf(floatAt(call, 0)).exponentBits); }},
      {"FLOAT.float2int", floatToInteger},
      {"FLOAT.floor", unary<mpfr_rint_floor>},
      {"FLOAT.ge", realComparison<std::greater_equal<>>},
      {"FLOAT.gt", realComparison<std::greater<>>},
      {"FLOAT.int2float", fromInteger},
      {"FLOAT.isInfinite", test<mpfr_inf_p>},
      {"FLOAT.isNaN", test<mpfr_nan_p>},
      {"FLOAT.le", realComparison<std::less_equal<>>},
      {"FLOAT.log", unary<mpfr_log>},
      {"FLOAT.lt", realComparison<std::less<>>},
      {"FLOAT.max", binary<mpfr_max>},
      {"FLOAT.maxValue", largest},
      {"FLOAT.min", binary<mpfr_min>},
      {"FLOAT.minValue", smallest},
      {"FLOAT.mul", arithmetic<std::multiplies<>, mpfr_mul>},
      {"FLOAT.ne", realComparison<std::not_equal_to<>>},
      {"FLOAT.neg", unary<mpfr_neg>},
      {"FLOAT.pow", binary<mpfr_pow>},
      {"FLOAT.precision",
       [](Call call) { return makeInteger(formatOf(floatAt(call, 0)).precision); }},
      {"FLOAT.rem", binary<mpfr_remainder>},
      {"FLOAT.root", root},
      {"FLOAT.round", toFormat},
      {"FLOAT.sign",
       [](Call call) { return makeBool(std::signbit(floatValue(floatAt(call, 0)))); }},
      {"FLOAT.sin", unary<mpfr_sin>},
      {"FLOAT.sqrt", unary<mpfr_sqrt>},
      {"FLOAT.sub", arithmetic<std::minus<>, mpfr_sub>},
      {"FLOAT.tan", unary<mpfr_tan>},
      {"FLOAT.trunc", unary<mpfr_rint_trunc>},
  };
}

}  // namespace kiln::builtins
