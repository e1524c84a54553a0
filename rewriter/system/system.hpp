// What the kernel runs: a signature, equations for its functions, and steps over a row of slots.
#pragma once

#include <optional>
#include <stdexcept>
#include <vector>

#include "rewriter/system/pattern.hpp"

namespace kiln {

using SlotId = std::uint32_t;
/// An index into a vector of rules.
using RuleId = std::uint32_t;

constexpr int kDefaultPriority = 50;

struct SlotPattern {
  SlotId slot = 0;
  Pattern pattern;
};

/// Holds when `value` evaluates to true or, given a pattern, to a term that matches it.
struct Condition {
  Pattern value;
  std::optional<Pattern> pattern;
};

struct Binding {
  VariableId variable = 0;
  Pattern value;
};

/// An equation, a step or a query; each uses some of the fields.
///
/// Write collections whole on both sides, `K |-> V M` and `K |-> W M`: the compiler finds what is
/// unchanged and updates the rest in place.
struct Rule {
  SymbolId function = symbols::kAbsent;  ///< Equations: a function, or a free constructor.
  std::vector<Pattern> arguments;        ///< Equations.
  std::vector<SlotPattern> reads;        ///< At most one a slot. Equations may read slots too.
  std::vector<Condition> conditions;     ///< In order, once the rest has matched.
  std::vector<Binding> bindings;         ///< In order, once the rule is chosen: fresh values.
  std::vector<SlotPattern> writes;       ///< Steps. All see the slots as they were.
  std::vector<Pattern> results;          ///< An equation has one; a query, any number.
  int priority = kDefaultPriority;       ///< A lower number goes first.
  std::uint32_t source = 0;              ///< The front end's key to the rule's name and place.
};

struct System {
  Signature signature;
  /// The sort of each slot. A slot may also hold `kAbsent`, which only that pattern matches.
  std::vector<SortId> slots;
  /// The slot, of sort K, whose first item selects most steps. The machine keeps it in registers.
  std::optional<SlotId> controlSlot;
  std::vector<Rule> equations;
  std::vector<Rule> steps;
};

/// A rule that cannot be compiled, such as one whose right side has an unbound variable.
class RuleError : public std::runtime_error {
 public:
  RuleError(const std::string& reason, std::uint32_t ruleSource)
      : std::runtime_error(reason), source(ruleSource) {}

  std::uint32_t source;
};

}  // namespace kiln
