// Which rules fire, and in what order. A copy of the system is compiled with a probe in each rule,
// so the machines that run and search pay nothing for it.
#pragma once

#include <cstdint>
#include <unordered_set>
#include <vector>

#include "semantics/definition.hpp"

namespace kiln::generate {

/// Whether the definition's author wrote it, and not kiln's library or compiler.
bool isAuthored(const Definition& definition, const Rule& rule);

/// The definition's system, in which each rule that its author wrote tells a `ProbeListener` its
/// `Rule::source`.
System withProbes(const Definition& definition);

struct RuleTally {
  std::size_t fired = 0;
  std::vector<const RuleInfo*> neverFired;  ///< In the order of the text.

  std::size_t total() const { return fired + neverFired.size(); }
};

/// Rules are noted as they fire, and count once the case that fired them is kept.
class Coverage {
 public:
  explicit Coverage(const Definition& definition);

  void note(std::uint32_t rule);
  const std::vector<std::uint32_t>& rulesNoted() const { return rulesNoted_; }
  /// Forgets what has been noted since the last case.
  void startCase();
  /// Whether the case fired a new rule, or two rules in a new succession, or a succession far
  /// more often than before.
  bool keepCase();

  /// Of the rules that these functions can reach and, with `steps`, that a run can.
  RuleTally tally(std::vector<SymbolId> functions, bool steps) const;

 private:
  const Definition& definition_;
  std::vector<bool> fired_;
  std::unordered_set<std::uint64_t> features_;

  std::uint32_t previous_ = 0;
  /// By a hash of two rules, as in AFL; a collision only hides a little novelty.
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint32_t> touched_;
  std::vector<std::uint32_t> rulesNoted_;
  std::vector<bool> isNoted_;
};

}  // namespace kiln::generate
