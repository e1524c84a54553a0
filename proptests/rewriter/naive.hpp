// The oracle for the compiled machine: it tries the rules one by one, and matches `P Q` by cutting
// the term in two in every possible way. It is meant to be plainly right, not fast.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <span>

#include "rewriter/system/system.hpp"
#include "rewriter/term/owned.hpp"

namespace kiln::proptests {

/// A rule that matches, and the values of its `writes` and then its `results`.
struct Firing {
  RuleId rule = 0;
  std::vector<Owned> values;

  bool operator<(const Firing& other) const;
  bool operator==(const Firing& other) const { return !(*this < other) && !(other < *this); }
};
using Firings = std::set<Firing>;

/// Throws `LimitError` when it has worked too long, and `EvaluationError` as the machine does.
class Naive {
 public:
  using Substitution = std::map<VariableId, Owned>;

  explicit Naive(const System& system) : system_(system), signature_(system.signature) {}

  /// Every match of the best priority that has one.
  Firings fire(const std::vector<Rule>& rules, std::span<const Owned> slots);
  /// The same for a function's equations.
  Firings call(SymbolId function, std::span<const Owned> arguments);
  Owned evaluate(const Pattern& pattern, const Substitution& values = {});

 private:
  struct Attempt {
    Substitution values;
    /// Calls on the left, which wait for their variables, and the terms that they must equal.
    std::vector<std::pair<const Pattern*, Owned>> calls;
  };
  using Attempts = std::vector<Attempt>;

  Firings fireBest(const std::vector<Rule>& rules, SymbolId function,
                   std::span<const Owned> arguments, std::span<const Owned> slots);
  Attempts matchRule(const Rule& rule, std::span<const Owned> arguments,
                     std::span<const Owned> slots);
  Attempts check(const Condition& condition, const Attempts& attempts);
  Attempts settleCalls(Attempts attempts);
  Attempts match(const Pattern& pattern, Term term, Attempts attempts);
  Attempts matchEach(std::span<const Pattern> patterns, std::span<const Term> terms,
                     Attempts attempts);
  Attempts matchConstructor(const Pattern& pattern, Term term, Attempts attempts);
  Attempts matchJoin(const Pattern& pattern, Term term, const Attempts& attempts);
  Owned apply(SymbolId symbol, const std::vector<Owned>& arguments);
  void spend(std::size_t work);

  const System& system_;
  const Signature& signature_;
  std::size_t work_ = 0;
};

/// The value of a hook, from its definition rather than from the machine's routine.
Owned naiveHook(const Signature& signature, const std::string& hook,
                std::span<const Term> arguments);

}  // namespace kiln::proptests
