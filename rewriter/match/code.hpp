// The intermediate form: procedures over registers that each hold a term. Every reference count is
// explicit, so a back end translates one instruction at a time. Plain data, so it can be saved.
#pragma once

#include <vector>

#include "rewriter/match/routines.hpp"
#include "rewriter/system/pattern.hpp"

namespace kiln {

using Register = std::uint32_t;
using Label = std::uint32_t;
using ProcedureId = std::uint32_t;

constexpr ProcedureId kNoProcedure = ~ProcedureId{0};

/// In the comments, `a`, `b` and `…` are the operands.
enum class Op : std::uint8_t {
  Word,          ///< result = `word`, an immediate term.
  Constant,      ///< result = constant `id`.
  Move,          ///< result = a.
  Child,         ///< result = child `id` of a.
  LoadSlot,      ///< result = slot `id`.
  StoreSlot,     ///< Slot `id` = a. The old value is not released.
  ClearSlot,     ///< Slot `id` = absent, while its value is being rewritten.
  Open,          ///< Trades node a, of arity `id`, for the children that are set in mask `word`.
  Build,         ///< result = symbol `id` over …
  BuildLocated,  ///< The same, with the machine's current origin.
  Routine,       ///< [result =] routine `id` of …; a test goes to `target` when it is false.
  Service,       ///< result = service `word` for subject `id` of …

  Mark,         ///< The place of label `target`.
  Jump,         ///< To `target`.
  JumpIfWord,   ///< If a is `word`. This and the next three may be `negated`.
  JumpIfNode,   ///< If a is a node of symbol `id`.
  JumpIfAtom,   ///< If a is an atom of symbol `id`.
  JumpIfSmall,  ///< If a is a small integer.
  Switch,       ///< To cases[table `id` at a's symbol].
  SwitchWord,   ///< To cases[the index of a in word table `id`], or else to `target`.
  /// Sets b and c to the next key and value of collection a, or goes to `target`. The other three
  /// operands are a cursor, at first all absent. `word` is its shape; `id` the head sought.
  Scan,

  Call,      ///< result = procedure `id` of …, which it consumes.
  TailCall,  ///< The same, in place of this procedure.
  Loop,      ///< Sets the parameters to … and goes to `target`.
  Return,
  /// Puts node c in the hole at b, or in a if b is absent, and makes child `id` of c the hole.
  Chain,
  Plug,  ///< Puts c in the hole at b.

  Fire,       ///< Counts step `id`, or goes to `target` if it may not be taken.
  Dispatch,   ///< Goes on with the entry for item a, and the rest of the control slot, b.
  CallEntry,  ///< result = what the entry for item a leaves of it, with nothing below.
  Resume,     ///< The same for a whole sequence.
};

/// Calls out of the compiled code. All borrow their operands.
enum class Service : std::uint8_t {
  Hook,      ///< Calls the built-in of a symbol.
  NoRule,    ///< Throws: no equation of a symbol matches.
  Recall,    ///< The value that a memo table has for these keys, or absent.
  Remember,  ///< Stores the last operand under the others.
  Yield,     ///< Shows the visitor a rule's priority and values. Gives whether to go on.
};

/// Added to the head symbol that a scan seeks: only elements that occur more than once.
constexpr std::uint32_t kScanRepeated = 1U << 16;

struct Instruction {
  Op op = Op::Jump;
  bool negated = false;
  Register result = 0;
  std::uint32_t id = 0;
  Label target = 0;
  std::uint64_t word = 0;
  std::vector<Register> operands;
  std::vector<Label> cases;
};

struct Procedure {
  /// The function that it computes, or an item that it rewrites.
  SymbolId subject = symbols::kAbsent;
  std::uint32_t parameters = 0;  ///< The first registers.
  std::uint32_t registers = 0;
  std::uint32_t labels = 0;
  std::vector<Instruction> instructions;
  bool takesSteps = false;
};

struct Code {
  std::vector<Procedure> procedures;
  /// Ground patterns, built and pinned when the code is loaded.
  std::vector<Pattern> constants;
  std::vector<std::vector<std::uint16_t>> symbolTables;
  std::vector<std::vector<std::uint64_t>> wordTables;  ///< Each is sorted.
  /// By symbol: the procedure of its equations, or `kNoProcedure`.
  std::vector<ProcedureId> functions;
  /// By the symbol of the control slot's first item: the procedure that takes steps from there,
  /// given that item and the rest, and returns what is left. Where `hasControl` is false there is
  /// one, with no parameters.
  std::vector<ProcedureId> entries;
  bool hasControl = false;
  /// The steps as a query, if it is worth compiling with the rest.
  ProcedureId allSteps = kNoProcedure;
  std::uint32_t memoTables = 0;
};

}  // namespace kiln
