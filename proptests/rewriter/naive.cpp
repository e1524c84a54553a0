#include "proptests/rewriter/naive.hpp"

#include <algorithm>

#include "proptests/rewriter/naive_joins.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/compare.hpp"
#include "rewriter/term/errors.hpp"

namespace kiln::proptests {
namespace {

constexpr std::size_t kMostWork = 20'000;

template <typename T>
void append(std::vector<T>& to, std::vector<T> more) {
  std::ranges::move(more, std::back_inserter(to));
}

}  // namespace

bool Firing::operator<(const Firing& other) const {
  if (rule != other.rule) return rule < other.rule;
  return std::lexicographical_compare(values.begin(), values.end(), other.values.begin(),
                                      other.values.end(), TermLess());
}

Firings Naive::fire(const std::vector<Rule>& rules, std::span<const Owned> slots) {
  return fireBest(rules, symbols::kAbsent, {}, slots);
}

Firings Naive::call(SymbolId function, std::span<const Owned> arguments) {
  return fireBest(system_.equations, function, arguments, {});
}

Firings Naive::fireBest(const std::vector<Rule>& rules, SymbolId function,
                        std::span<const Owned> arguments, std::span<const Owned> slots) {
  std::map<int, std::vector<std::pair<RuleId, Substitution>>> byPriority;
  for (RuleId id = 0; id < rules.size(); ++id) {
    if (rules[id].function != function) continue;
    for (Attempt& attempt : matchRule(rules[id], arguments, slots)) {
      byPriority[rules[id].priority].emplace_back(id, std::move(attempt.values));
    }
  }
  Firings firings;
  if (byPriority.empty()) return firings;
  for (auto& [id, values] : byPriority.begin()->second) {
    const Rule& rule = rules[id];
    for (const Binding& binding : rule.bindings) {
      values[binding.variable] = evaluate(binding.value, values);
    }
    Firing firing{id};
    for (const SlotPattern& write : rule.writes) {
      firing.values.push_back(evaluate(write.pattern, values));
    }
    for (const Pattern& result : rule.results) firing.values.push_back(evaluate(result, values));
    firings.insert(std::move(firing));
  }
  return firings;
}

Naive::Attempts Naive::matchRule(const Rule& rule, std::span<const Owned> arguments,
                                 std::span<const Owned> slots) {
  Attempts attempts =
      matchEach(rule.arguments, std::vector<Term>(arguments.begin(), arguments.end()), {Attempt()});
  for (const SlotPattern& read : rule.reads) {
    attempts = match(read.pattern, slots[read.slot], std::move(attempts));
  }
  attempts = settleCalls(std::move(attempts));
  for (const Condition& condition : rule.conditions) attempts = check(condition, attempts);
  return attempts;
}

Naive::Attempts Naive::check(const Condition& condition, const Attempts& attempts) {
  const Pattern isTrue = Pattern::literal(symbols::kBool, "true");
  const Pattern& pattern = condition.pattern ? *condition.pattern : isTrue;
  Attempts passed;
  for (const Attempt& attempt : attempts) {
    append(passed, match(pattern, evaluate(condition.value, attempt.values), {attempt}));
  }
  return settleCalls(std::move(passed));
}

Naive::Attempts Naive::settleCalls(Attempts attempts) {
  std::erase_if(attempts, [&](const Attempt& attempt) {
    return !std::ranges::all_of(attempt.calls, [&](const auto& call) {
      return equal(evaluate(*call.first, attempt.values), call.second);
    });
  });
  for (Attempt& attempt : attempts) attempt.calls.clear();
  return attempts;
}

Naive::Attempts Naive::match(const Pattern& pattern, Term term, Attempts attempts) {
  if (attempts.empty()) return attempts;
  spend(attempts.size());
  if (pattern.kind == Pattern::Kind::Variable) {
    if (!signature_.hasSort(term, pattern.sort)) return {};
    for (Attempt& attempt : attempts) attempt.values.try_emplace(pattern.variable, term);
    std::erase_if(attempts, [&](const Attempt& attempt) {
      return !equal(attempt.values.at(pattern.variable), term);
    });
    return attempts;
  }
  if (pattern.kind == Pattern::Kind::Both) {
    return match(pattern.children[1], term, match(pattern.children[0], term, std::move(attempts)));
  }
  if (pattern.kind == Pattern::Kind::Literal) {
    return equal(evaluate(pattern), term) ? attempts : Attempts();
  }
  if (isJoin(signature_, pattern)) return matchJoin(pattern, term, attempts);
  const Symbol& symbol = signature_[pattern.symbol];
  if (symbol.hook.ends_with(".element")) {
    const std::vector<Term> parts = partsOf(signature_, term);
    if (!signature_.hasSort(term, symbol.sort) || parts.size() != pattern.children.size())
      return {};
    return matchEach(pattern.children, parts, std::move(attempts));
  }
  if (symbol.kind != SymbolKind::Function)
    return matchConstructor(pattern, term, std::move(attempts));
  for (Attempt& attempt : attempts) attempt.calls.emplace_back(&pattern, term);
  return attempts;
}

Naive::Attempts Naive::matchEach(std::span<const Pattern> patterns, std::span<const Term> terms,
                                 Attempts attempts) {
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    attempts = match(patterns[index], terms[index], std::move(attempts));
  }
  return attempts;
}

Naive::Attempts Naive::matchConstructor(const Pattern& pattern, Term term, Attempts attempts) {
  if (std::ranges::count(signature_.narrowings(pattern.symbol), term.symbol()) == 0) return {};
  std::vector<Term> children = partsOf(signature_, term);
  Attempts found = matchEach(pattern.children, children, attempts);
  if (signature_[pattern.symbol].theory == Theory::C) {
    std::ranges::reverse(children);
    append(found, matchEach(pattern.children, children, std::move(attempts)));
  }
  return found;
}

Naive::Attempts Naive::matchJoin(const Pattern& pattern, Term term, const Attempts& attempts) {
  Attempts found;
  forEachCut(signature_, pattern, term, [&](std::span<const Term> pieces) {
    spend(1);
    append(found, matchEach(pattern.children, pieces, attempts));
  });
  return found;
}

Owned Naive::evaluate(const Pattern& pattern, const Substitution& values) {
  spend(1);
  if (pattern.kind == Pattern::Kind::Variable) return values.at(pattern.variable);
  if (pattern.kind == Pattern::Kind::Literal) return makeLiteral(pattern.symbol, pattern.text);
  const auto child = [&](std::size_t index) { return evaluate(pattern.children[index], values); };
  if (pattern.kind == Pattern::Kind::HasSort) {
    return Owned(Term::boolean(signature_.hasSort(child(0), pattern.sort)));
  }
  const std::string& hook = signature_[pattern.symbol].hook;
  if (hook == "KEQUAL.ite") return child(child(0)->is(kTrue) ? 1 : 2);
  if (hook == "BOOL.and") return child(0)->is(kTrue) ? child(1) : Owned(kFalse);
  if (hook == "BOOL.or") return child(0)->is(kTrue) ? Owned(kTrue) : child(1);
  std::vector<Owned> arguments;
  for (std::size_t index = 0; index < pattern.children.size(); ++index) {
    arguments.push_back(child(index));
  }
  return apply(pattern.symbol, arguments);
}

Owned Naive::apply(SymbolId symbol, const std::vector<Owned>& arguments) {
  const std::vector<Term> terms(arguments.begin(), arguments.end());
  const Symbol& declared = signature_[symbol];
  if (!declared.hook.empty()) return naiveHook(signature_, declared.hook, terms);
  if (symbol != symbols::kAbsent) {
    const Firings firings = call(symbol, arguments);
    if (!firings.empty()) return firings.begin()->values.front();
  }
  if (declared.kind == SymbolKind::Function) throw EvaluationError("no equation matches");
  return construct(signature_, symbol, terms);
}

void Naive::spend(std::size_t work) {
  work_ += work;
  if (work_ > kMostWork) throw LimitError("too much for the oracle");
}

}  // namespace kiln::proptests
