#pragma once

#include <functional>
#include <memory>
#include <span>

#include "rewriter/machine/engine.hpp"
#include "rewriter/term/owned.hpp"

namespace kiln {

class Host;
struct MachineState;

enum class StopReason : std::uint8_t {
  NoRule,     ///< No step matches.
  OutOfFuel,  ///< `rule` would have been next.
  Gated,      ///< `rule` would have been next, but its gate is shut.
};

struct RunResult {
  StopReason reason = StopReason::NoRule;
  std::uint64_t steps = 0;
  RuleId rule = 0;
};

struct Match {
  RuleId rule;
  /// Borrowed until the visitor returns: a value for each of the rule's `writes`, then its
  /// `results`.
  std::span<const Term> values;
};

/// Returns whether to go on. It must not change the machine's slots.
using MatchVisitor = std::function<bool(const Match&)>;

/// A row of slots and the means to rewrite it, for one thread. Use it within `onLargeStack` if the
/// rules may recurse deeply.
///
/// Whatever evaluates may throw `EvaluationError` or `LimitError`. When `run` throws, the slots
/// that the failing step was rewriting, and the control slot, may be left `kAbsent`. Compiled
/// code has no unwinding actions, which keeps it small, so the terms in its registers are not
/// freed.
class Machine {
 public:
  /// Every slot starts `kAbsent`.
  Machine(const Engine& engine, Host& host);
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;
  ~Machine();

  const Engine& engine() const;
  std::span<const Term> slots() const;
  Term slot(SlotId id) const { return slots()[id]; }
  void setSlot(SlotId id, Owned value);
  /// Leaves `kAbsent`, so that the value can be changed in place.
  Owned takeSlot(SlotId id);

  /// Calls a function, or builds a constructor and applies its equations.
  Owned apply(SymbolId symbol, std::span<const Term> arguments, std::uint32_t origin = 0);
  /// The value of a right side whose variables are numbered as `variables` is.
  Owned evaluate(const Pattern& pattern, std::span<const Term> variables = {});

  /// Takes at most `fuel` steps in place, each the first match of the best priority that matches.
  RunResult run(std::uint64_t fuel);
  /// `run` stops before a step whose gate is shut. All start open.
  void shutGate(RuleId step, bool shut);

  /// Visits every match of every step of the best priority that matches, and changes nothing.
  /// The order is the same for equal slots. Matches that differ only in wildcards may repeat.
  void forEachStep(const MatchVisitor& visit);
  /// The same for a query; `Match::rule` indexes its rules.
  void forEachMatch(const Query& query, const MatchVisitor& visit);

  /// The payload of the next fresh name. It starts at 0; keep it above every name in the slots.
  std::uint64_t nextName() const;
  void setNextName(std::uint64_t payload);

  /// The place in the program that the latest step was working on, as a `Node::origin`.
  std::uint32_t origin() const;
  /// Empties the `memo` tables. Call it before freeing pinned terms that they may hold.
  void forgetMemos();

 private:
  std::unique_ptr<MachineState> state_;
};

/// Makes every machine throw `LimitError` soon, even inside a function that never returns, until it
/// is called with false. Safe in a signal handler.
void interruptMachines(bool interrupt);

}  // namespace kiln
