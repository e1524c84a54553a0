// RAT. A value is an Int, or a fraction in its lowest terms whose denominator is at least 2.
#include <functional>

#include "rewriter/builtins/modules.hpp"
#include "rewriter/builtins/real.hpp"

namespace kiln::builtins {
namespace {

constexpr std::string_view kFraction = "#fraction";

class Rational {
 public:
  Rational(Call call, std::size_t index) : Rational() {
    const Term term = termAt(call, index);
    if (term.symbol() == symbols::kInt) {
      mpq_set_z(get(), IntegerView(term).get());
      return;
    }
    require(call.signature[term.symbol()].name == kFraction && term.arity() == 2 &&
                term[0].symbol() == symbols::kInt && term[1].symbol() == symbols::kInt &&
                !term[1].is(Term::small(0)),
            "this is not a rational number");
    mpq_set_num(get(), IntegerView(term[0]).get());
    mpq_set_den(get(), IntegerView(term[1]).get());
    mpq_canonicalize(get());
  }
  Rational(const Rational&) = delete;
  Rational& operator=(const Rational&) = delete;
  ~Rational() { mpq_clear(&value_); }

  mpq_ptr get() { return &value_; }
  Owned term(Call call) {
    Owned numerator = makeInteger(mpq_numref(get()));
    if (mpz_cmp_ui(mpq_denref(get()), 1) == 0) return numerator;
    return makeLibraryTerm(call, kFraction, {numerator, makeInteger(mpq_denref(get()))});
  }

 private:
  Rational() { mpq_init(&value_); }

  __mpq_struct value_{};
};

template <void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr)>
Owned arithmetic(Call call) {
  Rational left(call, 0);
  operation(left.get(), left.get(), Rational(call, 1).get());
  return left.term(call);
}

Owned divide(Call call) {
  require(mpq_sgn(Rational(call, 1).get()) != 0, "division by zero");
  return arithmetic<mpq_div>(call);
}

Owned rationalPower(Call call) {
  static const HookFunction integerPower = findHook("INT.pow");
  Rational base(call, 0);
  BigInteger exponent;
  mpz_abs(exponent.get(), IntegerView(integerAt(call, 1)).get());
  if (clampedAt(call, 1) < 0 && mpq_sgn(base.get()) != 0) mpq_inv(base.get(), base.get());
  const Owned times = exponent.term();
  for (mpz_ptr part : {mpq_numref(base.get()), mpq_denref(base.get())}) {
    const Owned factor = makeInteger(part);
    const Term operands[] = {factor, times};
    const Owned raised = integerPower({call.signature, call.host, call.symbol, operands});
    mpz_set(part, IntegerView(raised).get());
  }
  return base.term(call);
}

template <class Relation>
bool holds(Call call) {
  return Relation()(mpq_cmp(Rational(call, 0).get(), Rational(call, 1).get()), 0);
}

template <class Relation>
Owned comparison(Call call) {
  return makeBool(holds<Relation>(call));
}

template <class Relation>
Owned extreme(Call call) {
  return Owned(call.arguments[holds<Relation>(call) ? 0 : 1]);
}

Owned toFloat(Call call) {
  Real result(formatAt(call, 1));
  return result.term(mpfr_set_q(result.get(), Rational(call, 0).get(), MPFR_RNDN));
}

}  // namespace

Hooks rationalHooks() {
  return {
      {"RAT.add", arithmetic<mpq_add>},
      {"RAT.div", divide},
      {"RAT.eq", comparison<std::equal_to<>>},
      {"RAT.ge", comparison<std::greater_equal<>>},
      {"RAT.gt", comparison<std::greater<>>},
      {"RAT.le", comparison<std::less_equal<>>},
      {"RAT.lt", comparison<std::less<>>},
      {"RAT.max", extreme<std::greater<>>},
      {"RAT.min", extreme<std::less<>>},
      {"RAT.mul", arithmetic<mpq_mul>},
      {"RAT.ne", comparison<std::not_equal_to<>>},
      {"RAT.pow", rationalPower},
      {"RAT.rat2float", toFloat},
      {"RAT.sub", arithmetic<mpq_sub>},
  };
}

}  // namespace kiln::builtins
