// A rule with its patterns taken apart: tests that a decision graph can share, goals that the rule
// pursues on its own, and right sides as expressions over occurrences.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "rewriter/match/occurrences.hpp"
#include "rewriter/match/symbol_sets.hpp"
#include "rewriter/system/system.hpp"

namespace kiln {

struct Expression {
  enum class Kind : std::uint8_t {
    Occurrence,
    Word,      ///< The immediate term `value`.
    Constant,  ///< Pinned constant `value`.
    Build,     ///< Free constructor `value`, exactly.
    Narrow,    ///< Whichever overload of constructor `value` fits the operands.
    Call,      ///< The equations of symbol `value`.
    Hook,      ///< The built-in of symbol `value`.
    Routine,
    If,
    HasHead,  ///< Whether the operand's head is in set `value`.
  };

  Kind kind = Kind::Word;
  std::uint64_t value = 0;
  /// The heads that its value may have.
  SetId heads = SetId::Empty;
  std::vector<Expression> operands;
  /// What it builds takes the machine's current origin.
  bool located = false;

  OccurrenceId occurrence() const { return OccurrenceId(value); }
  SymbolId symbol() const { return static_cast<SymbolId>(value); }
  bool is(Routine routine) const { return kind == Kind::Routine && Routine(value) == routine; }
  bool is(Term word) const { return kind == Kind::Word && value == word.bits; }
  bool is(OccurrenceId id) const { return kind == Kind::Occurrence && occurrence() == id; }
  bool isLeaf() const { return kind <= Kind::Constant; }
  /// Whether both are the same leaf, and so surely equal.
  bool isSameLeaf(const Expression& other) const {
    return isLeaf() && kind == other.kind && value == other.value;
  }
};

/// The subject's head is in `heads`; and if there is a `word`, the subject is that word.
struct Test {
  OccurrenceId subject = OccurrenceId::None;
  SetId heads = SetId::Empty;
  /// The heads that it can have at all, once the tests on the way to it have passed.
  SetId possible = SetId::Empty;
  std::optional<std::uint64_t> word;
};

/// When a goal fails, the latest `Scan` or `Range` before it makes its next choice.
struct Goal {
  enum class Kind : std::uint8_t {
    Check,  ///< The operand is true.
    Let,    ///< `local` holds the operand's value, which the rule owns.
    Scan,   ///< `local` and `value` are each entry of the operand in turn.
    Range,  ///< `local` is each integer from the first operand to the second in turn.
  };

  Kind kind = Kind::Check;
  std::vector<Expression> operands;
  OccurrenceId local = OccurrenceId::None;
  OccurrenceId value = OccurrenceId::None;
  Term shape = kAbsent;
  std::uint32_t filter = 0;  ///< As `Op::Scan` takes it.
};

struct Clause {
  RuleId rule = 0;
  int priority = kDefaultPriority;
  /// False when the sorts show that the rule never matches.
  bool possible = true;
  std::vector<Test> tests;
  std::vector<Goal> goals;
  /// `Let` goals that are pursued once the rule is chosen.
  std::vector<Goal> bindings;
  /// A value for each of the rule's writes, then its results.
  std::vector<Expression> values;
  std::vector<SlotId> writes;
  /// The heads that each occurrence has once the rule has matched.
  std::map<OccurrenceId, SetId> known;
  /// The occurrences that are free constructors, with their arities.
  std::map<OccurrenceId, unsigned> arities;
  /// The term whose place in the program a step works on.
  OccurrenceId origin = OccurrenceId::None;
  /// The heads that it asks of the second item of the control slot, where that is not a variable.
  SetId second = SetId::Empty;
  /// How many items of the control slot its tests look at, counting the end as one.
  std::uint32_t reach = 0;
  /// Whether it leaves the items below those in place, and makes no other use of them.
  bool keepsRest = false;
};

}  // namespace kiln
