// Integer routines. They work on tagged words, and call GMP only when a number is large.
#pragma once

#include "rewriter/term/term.hpp"

namespace kiln::runtime {

[[gnu::cold]] Term addLarge(Term left, Term right);
[[gnu::cold]] Term subtractLarge(Term left, Term right);
[[gnu::cold]] Term multiplyLarge(Term left, Term right);
[[gnu::cold]] Term divideLarge(Term left, Term right);
[[gnu::cold]] Term remainderLarge(Term left, Term right);
[[gnu::cold]] int compareLarge(Term left, Term right);

KILN_INLINE bool bothSmall(Term left, Term right) {
  return __builtin_expect(static_cast<long>(left.bits & right.bits & 1), 1) != 0;
}
KILN_INLINE std::int64_t tagged(Term term) { return static_cast<std::int64_t>(term.bits); }
KILN_INLINE Term fromTagged(std::int64_t bits) { return {static_cast<std::uint64_t>(bits)}; }

KILN_INLINE Term add(Term left, Term right) {
  std::int64_t sum = 0;
  if (bothSmall(left, right) && !__builtin_add_overflow(tagged(left), tagged(right) - 1, &sum)) {
    return fromTagged(sum);
  }
  return addLarge(left, right);
}

KILN_INLINE Term subtract(Term left, Term right) {
  std::int64_t rest = 0;
  if (bothSmall(left, right) && !__builtin_sub_overflow(tagged(left), tagged(right) - 1, &rest)) {
    return fromTagged(rest);
  }
  return subtractLarge(left, right);
}

KILN_INLINE Term multiply(Term left, Term right) {
  std::int64_t product = 0;
  if (bothSmall(left, right) &&
      !__builtin_mul_overflow(tagged(left) - 1, right.smallValue(), &product)) {
    return fromTagged(product + 1);
  }
  return multiplyLarge(left, right);
}

KILN_INLINE Term divide(Term left, Term right) {
  if (!bothSmall(left, right) || right.smallValue() <= 0) return divideLarge(left, right);
  return Term::small(left.smallValue() / right.smallValue());
}

KILN_INLINE Term remainder(Term left, Term right) {
  if (!bothSmall(left, right) || right.smallValue() == 0) return remainderLarge(left, right);
  return Term::small(left.smallValue() % right.smallValue());
}

KILN_INLINE bool less(Term left, Term right) {
  return bothSmall(left, right) ? tagged(left) < tagged(right) : compareLarge(left, right) < 0;
}

KILN_INLINE bool lessOrEqual(Term left, Term right) {
  return bothSmall(left, right) ? tagged(left) <= tagged(right) : compareLarge(left, right) <= 0;
}

}  // namespace kiln::runtime
