// SUBSTITUTION. Variables keep their names; a binder is renamed only where it would capture.
#include <algorithm>
#include <optional>

#include "rewriter/builtins/modules.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/stack.hpp"
#include "rewriter/term/token.hpp"

namespace kiln::builtins {
namespace {

class Substitution {
 public:
  Substitution(const Signature& signature, Term values) : signature_(signature), values_(values) {
    for (const Entry& entry : maps::entries(values)) {
      require(isVariable(entry.key), "only a variable can be substituted for");
    }
  }

  /// Shares every part of the term that does not change.
  Owned apply(Term term, Term values) {
    if (term.arity() == 0) {
      const Term value = isVariable(term) ? maps::find(values, term) : kAbsent;
      return Owned(value.is(kAbsent) ? term : value);
    }
    checkStack();
    const std::vector<Term> parts = partsOf(signature_, term);
    std::vector<Owned> results(parts.begin(), parts.end());
    const bool binds = isBinder(term);
    for (std::size_t index = binds ? 1 : 0; index < parts.size() - (binds ? 1 : 0); ++index) {
      results[index] = apply(parts[index], values);
    }
    if (binds) applyUnder(results.front(), results.back(), values);
    if (std::ranges::equal(parts, results, [](Term was, Term now) { return was.is(now); })) {
      return Owned(term);
    }
    return withParts(signature_, term, std::vector<Term>(results.begin(), results.end()));
  }

 private:
  bool isVariable(Term term) const { return signature_[term.symbol()].kind == SymbolKind::Token; }
  bool isBinder(Term term) const {
    return signature_[term.symbol()].binder && term.arity() >= 2 && isVariable(term[0]);
  }

  void applyUnder(Owned& variable, Owned& body, Term outer) {
    Owned values = maps::erase(Owned(outer), variable);
    if (maps::size(values) == 0) return;
    if (mayCapture(variable)) {
      const Owned free = freeAfter(body, variable, values);
      if (sets::contains(free, variable)) {
        const Term renamed = unusedVariant(variable, free);
        values = maps::insert(std::move(values), variable, renamed);
        variable = Owned(renamed);
        introduced_ = sets::insert(*std::move(introduced_), renamed);
      }
    }
    body = apply(body, values);
  }

  /// A cheap test that is false for closed values, which most substitutions have.
  bool mayCapture(Term variable) {
    if (!introduced_) {
      introduced_ = Owned(kEmptySet);
      for (const Entry& entry : maps::entries(values_)) {
        collectFree(entry.value, kEmptySet, *introduced_);
      }
    }
    return sets::contains(*introduced_, variable);
  }

  /// The variables that will be free in the body, but for those that `bound` stands for now.
  Owned freeAfter(Term body, Term bound, Term values) const {
    Owned before(kEmptySet);
    collectFree(body, sets::insert(Owned(kEmptySet), bound), before);
    Owned after(kEmptySet);
    for (const Term variable : sets::elements(before)) {
      const Term value = maps::find(values, variable);
      collectFree(value.is(kAbsent) ? variable : value, kEmptySet, after);
    }
    return after;
  }

  void collectFree(Term term, Term bound, Owned& free) const {
    if (isVariable(term) && !sets::contains(bound, term))
      free = sets::insert(std::move(free), term);
    checkStack();
    std::vector<Term> parts = partsOf(signature_, term);
    if (isBinder(term)) {
      collectFree(parts.back(), sets::insert(Owned(bound), parts.front()), free);
      parts.pop_back();
      parts.erase(parts.begin());
    }
    for (const Term part : parts) collectFree(part, bound, free);
  }

  /// `x0`, `x1` and so on for `x`.
  static Term unusedVariant(Term variable, Term used) {
    for (std::size_t number = 0;; ++number) {
      const Term variant =
          makeToken(variable.symbol(), std::string(tokenText(variable)) + std::to_string(number));
      if (!sets::contains(used, variant)) return variant;
    }
  }

  const Signature& signature_;
  Term values_;
  /// The variables that are free in some value, or that a binder was renamed to.
  std::optional<Owned> introduced_;
};

Owned substitute(Call call, Term values) {
  return Substitution(call.signature, values).apply(termAt(call, 0), values);
}

}  // namespace

Hooks substitutionHooks() {
  return {
      {"SUBSTITUTION.substMany",
       [](Call call) { return substitute(call, termAt(call, 1, symbols::kMap)); }},
      {"SUBSTITUTION.substOne",
       [](Call call) {
         return substitute(call, maps::insert(Owned(kEmptyMap), termAt(call, 2), termAt(call, 1)));
       }},
  };
}

}  // namespace kiln::builtins
