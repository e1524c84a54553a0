#include "rewriter/machine/arithmetic.hpp"

#include "rewriter/builtins/arguments.hpp"
#include "rewriter/machine/undefined.hpp"
#include "rewriter/term/integer.hpp"

namespace kiln::runtime {
namespace {

void requireIntegers(std::string_view hook, Term left, Term right) {
  if (left.symbol() != symbols::kInt || right.symbol() != symbols::kInt) {
    throw UndefinedRoutine("an operand is not a number", hook, {left, right});
  }
}

void requireDivisor(std::string_view hook, Term left, Term right) {
  if (right.is(Term::small(0))) throw UndefinedRoutine("division by zero", hook, {left, right});
}

Term compute(std::string_view hook, void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), Term left,
             Term right) {
  requireIntegers(hook, left, right);
  thread_local BigInteger result;
  try {
    operation(result.get(), IntegerView(left).get(), IntegerView(right).get());
  } catch (const std::bad_alloc&) {
    mpz_init(result.get());  // GMP may have freed its limbs, and failed to get more.
    throw;
  }
  release(left);
  release(right);
  return result.term().take();
}

void multiplyWithinLimit(mpz_ptr product, mpz_srcptr left, mpz_srcptr right) {
  builtins::checkIntegerBits(mpz_sizeinbase(left, 2) + mpz_sizeinbase(right, 2));
  mpz_mul(product, left, right);
}

}  // namespace

Term addLarge(Term left, Term right) { return compute("INT.add", mpz_add, left, right); }

Term subtractLarge(Term left, Term right) { return compute("INT.sub", mpz_sub, left, right); }

Term multiplyLarge(Term left, Term right) {
  return compute("INT.mul", multiplyWithinLimit, left, right);
}

Term divideLarge(Term left, Term right) {
  requireDivisor("INT.tdiv", left, right);
  return compute("INT.tdiv", mpz_tdiv_q, left, right);
}

Term remainderLarge(Term left, Term right) {
  requireDivisor("INT.tmod", left, right);
  return compute("INT.tmod", mpz_tdiv_r, left, right);
}

int compareLarge(Term left, Term right) {
  requireIntegers("INT.lt", left, right);
  return mpz_cmp(IntegerView(left).get(), IntegerView(right).get());
}

}  // namespace kiln::runtime
