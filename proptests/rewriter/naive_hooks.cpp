#include "proptests/rewriter/naive.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/compare.hpp"
#include "rewriter/term/errors.hpp"
#include "rewriter/term/integer.hpp"

namespace kiln::proptests {
namespace {

Owned truth(bool value) { return Owned(Term::boolean(value)); }

Owned arithmetic(const std::string& hook, Term first, Term second) {
  const IntegerView left(first);
  const IntegerView right(second);
  if (hook == "INT.lt") return truth(mpz_cmp(left.get(), right.get()) < 0);
  const std::map<std::string, decltype(&mpz_add)> operations = {
      {"INT.add", mpz_add}, {"INT.sub", mpz_sub}, {"INT.mul", mpz_mul}};
  BigInteger result;
  operations.at(hook)(result.get(), left.get(), right.get());
  return result.term();
}

/// The later of two equal keys wins.
Owned merge(const Signature& signature, Term first, std::span<const Term> moreParts) {
  std::vector<Term> parts = partsOf(signature, first);
  parts.insert(parts.end(), moreParts.begin(), moreParts.end());
  return withParts(signature, first, parts);
}

Owned concatenate(const Signature& signature, const std::string& hook, Term first, Term second) {
  Owned joined = merge(signature, first, partsOf(signature, second));
  if (hook == "MAP.concat" && maps::size(joined) != maps::size(first) + maps::size(second)) {
    throw EvaluationError("a key occurs twice");
  }
  return joined;
}

}  // namespace

Owned naiveHook(const Signature& signature, const std::string& hook,
                std::span<const Term> arguments) {
  if (hook.starts_with("INT.")) return arithmetic(hook, arguments[0], arguments[1]);
  if (hook.ends_with(".unit") || hook.ends_with(".element")) {
    const Term empty = hook.starts_with("MAP")   ? kEmptyMap
                       : hook.starts_with("SET") ? kEmptySet
                                                 : kEmptyList;
    return withParts(signature, empty, arguments);
  }
  if (hook.ends_with(".concat") || hook == "MAP.updateAll") {
    return concatenate(signature, hook, arguments[0], arguments[1]);
  }
  if (hook == "BOOL.not") return truth(arguments[0].is(kFalse));
  if (hook == "KEQUAL.eq") return truth(equal(arguments[0], arguments[1]));
  if (hook == "LIST.size") return makeInteger(std::ssize(lists::elements(arguments[0])));
  if (hook == "SET.in") return truth(sets::contains(arguments[1], arguments[0]));
  if (hook == "MAP.in_keys") return truth(!maps::find(arguments[1], arguments[0]).is(kAbsent));
  if (hook == "MAP.update") return merge(signature, arguments[0], arguments.subspan(1));
  if (hook == "MAP.remove") return maps::erase(Owned(arguments[0]), arguments[1]);
  if (hook == "MAP.lookupOrDefault") {
    const Term found = maps::find(arguments[0], arguments[1]);
    return Owned(found.is(kAbsent) ? arguments[2] : found);
  }
  throw std::logic_error("the oracle lacks " + hook);
}

}  // namespace kiln::proptests
