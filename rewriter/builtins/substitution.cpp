#include "rewriter/builtins/substitution.hpp"

#include <algorithm>
#include <optional>

#include "rewriter/builtins/modules.hpp"
#include "rewriter/collections/collections.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/stack.hpp"
#include "rewriter/term/token.hpp"

namespace kiln::builtins {
namespace {

bool isVariable(const Signature& signature, Term term) {
  return signature[term.symbol()].kind == SymbolKind::Token;
}

bool isBinder(const Signature& signature, Term term) {
  return signature[term.symbol()].binder && term.arity() >= 2 && isVariable(signature, term[0]);
}

void collectFree(const Signature& signature, Term term, Term bound, Owned& free) {
  if (isVariable(signature, term) && !sets::contains(bound, term)) {
    free = sets::insert(std::move(free), term);
  }
  checkStack();
  std::vector<Term> parts = partsOf(signature, term);
  if (isBinder(signature, term)) {
    collectFree(signature, parts.back(), sets::insert(Owned(bound), parts.front()), free);
    parts.pop_back();
    parts.erase(parts.begin());
  }
  for (const Term part : parts) collectFree(signature, part, bound, free);
}

/// `x0`, `x1` and so on for `x`, counting on from `number`.
Term unusedVariant(Term variable, Term used, std::size_t& number) {
  for (;;) {
    const Term variant =
        makeToken(variable.symbol(), std::string(tokenText(variable)) + std::to_string(number++));
    if (!sets::contains(used, variant)) return variant;
  }
}

/// Replaces each part by its image, and shares the term if none changes. A binder's variable and
/// body go to `underBinder` instead, which changes them in place.
template <class Image, class UnderBinder>
Owned mapParts(const Signature& signature, Term term, Image image, UnderBinder underBinder) {
  checkStack();
  const std::vector<Term> parts = partsOf(signature, term);
  std::vector<Owned> results(parts.begin(), parts.end());
  const std::size_t margin = isBinder(signature, term) ? 1 : 0;
  for (std::size_t index = margin; index + margin < parts.size(); ++index) {
    results[index] = image(parts[index]);
  }
  if (margin > 0) underBinder(results.front(), results.back());
  if (std::ranges::equal(parts, results, [](Term was, Term now) { return was.is(now); })) {
    return Owned(term);
  }
  return withParts(signature, term, std::vector<Term>(results.begin(), results.end()));
}

class Substitution {
 public:
  Substitution(const Signature& signature, Term values, const Simplifier* simplify)
      : signature_(signature), values_(values), simplify_(simplify) {
    for (const Entry& entry : maps::entries(values)) {
      require(isVariable(signature, entry.key), "only a variable can be substituted for");
    }
  }

  Owned apply(Term term) { return apply(term, values_); }

 private:
  Owned apply(Term term, Term values) {
    if (term.arity() == 0) {
      const Term value = isVariable(signature_, term) ? maps::find(values, term) : kAbsent;
      return Owned(value.is(kAbsent) ? term : value);
    }
    Owned result = mapParts(
        signature_, term, [&](Term part) { return apply(part, values); },
        [&](Owned& variable, Owned& body) { applyUnder(variable, body, values); });
    return simplify_ == nullptr || result->is(term) ? result : (*simplify_)(std::move(result));
  }

  void applyUnder(Owned& variable, Owned& body, Term outer) {
    Owned values = maps::erase(Owned(outer), variable);
    if (maps::size(values) == 0) return;
    if (mayCapture(variable)) {
      const Owned free = freeAfter(body, variable, values);
      if (sets::contains(free, variable)) {
        std::size_t number = 0;
        const Term renamed = unusedVariant(variable, free, number);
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
        collectFree(signature_, entry.value, kEmptySet, *introduced_);
      }
    }
    return sets::contains(*introduced_, variable);
  }

  /// The variables that will be free in the body, but for those that `bound` stands for now.
  Owned freeAfter(Term body, Term bound, Term values) const {
    Owned before(kEmptySet);
    collectFree(signature_, body, sets::insert(Owned(kEmptySet), bound), before);
    Owned after(kEmptySet);
    for (const Term variable : sets::elements(before)) {
      const Term value = maps::find(values, variable);
      collectFree(signature_, value.is(kAbsent) ? variable : value, kEmptySet, after);
    }
    return after;
  }

  const Signature& signature_;
  Term values_;
  const Simplifier* simplify_;
  /// The variables that are free in some value, or that a binder was renamed to.
  std::optional<Owned> introduced_;
};

/// Renames in one pass, to names that the whole term does not use.
class Unshadower {
 public:
  Unshadower(const Signature& signature, Term term) : signature_(signature) { noteVariables(term); }

  /// `names` maps each variable in scope to its new name.
  Owned rename(Term term, Term names) {
    if (term.arity() == 0) {
      const Term name = isVariable(signature_, term) ? maps::find(names, term) : kAbsent;
      return Owned(name.is(kAbsent) ? term : name);
    }
    const auto underBinder = [&](Owned& variable, Owned& body) {
      const Term name =
          maps::find(names, variable).is(kAbsent) ? variable.get() : freshFor(variable);
      body = rename(body, maps::insert(Owned(names), variable, name));
      variable = Owned(name);
    };
    return mapParts(
        signature_, term, [&](Term part) { return rename(part, names); }, underBinder);
  }

 private:
  void noteVariables(Term term) {
    checkStack();
    if (isVariable(signature_, term)) used_ = sets::insert(std::move(used_), term);
    for (const Term part : partsOf(signature_, term)) noteVariables(part);
  }

  Term freshFor(Term variable) {
    const Term name = unusedVariant(variable, used_, number_);
    used_ = sets::insert(std::move(used_), name);
    return name;
  }

  const Signature& signature_;
  Owned used_{kEmptySet};
  std::size_t number_ = 0;
};

Owned substitute(Call call, Term values) {
  return Substitution(call.signature, values, call.simplify).apply(termAt(call, 0));
}

}  // namespace

Owned renameShadowingBinders(const Signature& signature, Term term) {
  if (std::ranges::none_of(signature.symbols(), &Symbol::binder)) return Owned(term);
  return Unshadower(signature, term).rename(term, kEmptyMap);
}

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
