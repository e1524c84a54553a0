// INT, but for the operations that are instructions of the machine.
#include <cmath>

#include "rewriter/builtins/host.hpp"
#include "rewriter/builtins/modules.hpp"
#include "rewriter/builtins/resources.hpp"

namespace kiln::builtins {
namespace {

using Binary = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);

Owned applyBinary(Call call, Binary operation) {
  BigInteger result;
  operation(result.get(), IntegerView(integerAt(call, 0)).get(),
            IntegerView(integerAt(call, 1)).get());
  return result.term();
}

bool bothSmall(Call call) { return integerAt(call, 0).isSmall() && integerAt(call, 1).isSmall(); }

template <class OnWords, Binary onLimbs>
Owned bitwise(Call call) {
  if (!bothSmall(call)) return applyBinary(call, onLimbs);
  return Owned(Term::small(OnWords()(clampedAt(call, 0), clampedAt(call, 1))));
}

template <void (*operation)(mpz_ptr, mpz_srcptr)>
Owned unary(Call call) {
  BigInteger result;
  operation(result.get(), IntegerView(integerAt(call, 0)).get());
  return result.term();
}

std::int64_t divisorAt(Call call, std::size_t index) {
  const std::int64_t divisor = clampedAt(call, index);
  require(divisor != 0, "division by zero");
  return divisor;
}

Owned euclideanRemainder(Call call) {
  const std::int64_t divisor = divisorAt(call, 1);
  if (!bothSmall(call)) return applyBinary(call, mpz_mod);
  const std::int64_t remainder = clampedAt(call, 0) % divisor;
  return makeInteger(remainder < 0 ? remainder + std::abs(divisor) : remainder);
}

Owned euclideanQuotient(Call call) {
  const std::int64_t divisor = divisorAt(call, 1);
  if (!bothSmall(call)) return applyBinary(call, divisor > 0 ? mpz_fdiv_q : mpz_cdiv_q);
  return makeInteger((clampedAt(call, 0) - euclideanRemainder(call)->smallValue()) / divisor);
}

Owned divides(Call call) {
  divisorAt(call, 0);
  return makeBool(mpz_divisible_p(IntegerView(integerAt(call, 1)).get(),
                                  IntegerView(integerAt(call, 0)).get()) != 0);
}

Owned power(Call call) {
  const IntegerView base(integerAt(call, 0));
  std::size_t exponent = countAt(call, 1);
  if (mpz_cmpabs_ui(base.get(), 1) > 0) {
    long scale = 0;
    const double fraction = std::abs(mpz_get_d_2exp(&scale, base.get()));
    checkIntegerBits((std::log2(fraction) + scale) * static_cast<double>(exponent));
  } else if (exponent > 0) {
    exponent = mpz_odd_p(IntegerView(integerAt(call, 1)).get()) ? 1 : 2;
  }
  BigInteger result;
  mpz_pow_ui(result.get(), base.get(), exponent);
  return result.term();
}

/// `(A ^Int B) %Int C`, so with the sign of the power; a negative B takes the modular inverse.
Owned modularPower(Call call) {
  divisorAt(call, 2);
  const IntegerView base(integerAt(call, 0));
  const IntegerView exponent(integerAt(call, 1));
  const IntegerView modulus(integerAt(call, 2));
  BigInteger result;
  const bool inverse = mpz_sgn(exponent.get()) < 0;
  if (inverse) {
    require(mpz_invert(result.get(), base.get(), modulus.get()) != 0, "the base has no inverse");
    mpz_set(result.get(), base.get());
  } else {
    mpz_abs(result.get(), base.get());
  }
  mpz_powm(result.get(), result.get(), exponent.get(), modulus.get());
  if (!inverse && mpz_sgn(base.get()) < 0 && mpz_odd_p(exponent.get())) {
    mpz_neg(result.get(), result.get());
  }
  return result.term();
}

Owned shiftLeft(Call call) {
  const std::size_t distance = countAt(call, 1);
  const std::int64_t word = clampedAt(call, 0);
  if (word == 0) return makeInteger(word);
  if (distance < 31 && std::abs(word) < (std::int64_t{1} << 31)) {
    return makeInteger(word << distance);
  }
  const IntegerView value(integerAt(call, 0));
  checkIntegerBits(static_cast<double>(mpz_sizeinbase(value.get(), 2) + distance));
  BigInteger result;
  mpz_mul_2exp(result.get(), value.get(), distance);
  return result.term();
}

Owned shiftRight(Call call) {
  const std::size_t distance = countAt(call, 1);
  const Term value = integerAt(call, 0);
  if (value.isSmall())
    return makeInteger(value.smallValue() >> std::min<std::size_t>(distance, 63));
  BigInteger result;
  mpz_fdiv_q_2exp(result.get(), IntegerView(value).get(), distance);
  return result.term();
}

template <bool isSigned>
Owned bitRange(Call call) {
  const std::size_t length = countAt(call, 2);
  BigInteger bits;
  mpz_fdiv_q_2exp(bits.get(), IntegerView(integerAt(call, 0)).get(), countAt(call, 1));
  // A range beyond the number's own bits leaves it as it is, unless it drops its sign.
  const bool covers = length > mpz_sizeinbase(bits.get(), 2);
  if (covers && (isSigned || mpz_sgn(bits.get()) >= 0)) return bits.term();
  checkIntegerBits(static_cast<double>(length));
  const bool negative = isSigned && length > 0 && mpz_tstbit(bits.get(), length - 1) != 0;
  (negative ? mpz_cdiv_r_2exp : mpz_fdiv_r_2exp)(bits.get(), bits.get(), length);
  return bits.term();
}

template <int sign>
Owned extreme(Call call) {
  const Term first = integerAt(call, 0);
  const Term second = integerAt(call, 1);
  const int order = mpz_cmp(IntegerView(first).get(), IntegerView(second).get());
  return Owned(order * sign >= 0 ? first : second);
}

Owned logarithm(Call call) {
  require(clampedAt(call, 0) > 0, "only a positive number has a logarithm");
  return makeCount(mpz_sizeinbase(IntegerView(integerAt(call, 0)).get(), 2) - 1);
}

Owned randomBelow(Call call) {
  require(clampedAt(call, 0) > 0, "the bound must be positive");
  BigInteger result;
  mpz_urandomm(result.get(), &call.host.resources().random, IntegerView(integerAt(call, 0)).get());
  return result.term();
}

Owned seedRandom(Call call) {
  gmp_randseed(&call.host.resources().random, IntegerView(integerAt(call, 0)).get());
  return Owned(kEmptyK);
}

}  // namespace

Hooks integerHooks() {
  return {
      {"INT.abs", unary<mpz_abs>},
      {"INT.and", bitwise<std::bit_and<>, mpz_and>},
      {"INT.bitRange", bitRange<false>},
      {"INT.divides", divides},
      {"INT.ediv", euclideanQuotient},
      {"INT.emod", euclideanRemainder},
      {"INT.fresh", [](Call call) { return Owned(integerAt(call, 0)); }},
      {"INT.gcd", [](Call call) { return applyBinary(call, mpz_gcd); }},
      {"INT.log2", logarithm},
      {"INT.max", extreme<1>},
      {"INT.min", extreme<-1>},
      {"INT.not", unary<mpz_com>},
      {"INT.or", bitwise<std::bit_or<>, mpz_ior>},
      {"INT.pow", power},
      {"INT.powmod", modularPower},
      {"INT.rand", randomBelow},
      {"INT.shl", shiftLeft},
      {"INT.shr", shiftRight},
      {"INT.signExtendBitRange", bitRange<true>},
      {"INT.srand", seedRandom},
      {"INT.xor", bitwise<std::bit_xor<>, mpz_xor>},
  };
}

}  // namespace kiln::builtins
