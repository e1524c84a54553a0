// A threaded interpreter: each handler ends in a jump of its own, which the processor can predict.
// A frame is the caller's return address, then the procedure's registers.
#include "rewriter/machine/interpreter.hpp"

#include <algorithm>
#include <utility>

#include "rewriter/machine/native_call.hpp"
#include "rewriter/machine/runtime.hpp"

namespace kiln::bytecode {
namespace {

constexpr std::size_t kFrameBytes = std::size_t{2} << 30;

/// Calls a routine on the registers that the cells after the opcode name.
template <auto kFunction, Routine kRoutine>
KILN_INLINE auto invoke(Context& context, const Term* frame, const Cell* pc) {
  return [&]<std::size_t... kIndex>(std::index_sequence<kIndex...>) __attribute__((always_inline)) {
    if constexpr (infoOf(kRoutine).takesContext()) {
      return kFunction(context, frame[pc[1 + kIndex]]...);
    } else {
      return kFunction(frame[pc[1 + kIndex]]...);
    }
  }
  (std::make_index_sequence<infoOf(kRoutine).operands().size()>());
}

template <Routine kRoutine>
constexpr std::size_t kLength = 1 + infoOf(kRoutine).operands().size();

KILN_INLINE const Cell* follow(const Cell* jump) { return jump + *jump; }

/// The jump is the instruction's last cell.
KILN_INLINE const Cell* branch(bool taken, const Cell* jump) {
  if (taken) {
    asm("");  // A real branch is predicted, whereas a conditional move would be waited for.
    return follow(jump);
  }
  return jump + 1;
}

KILN_INLINE void gather(Term* to, const Term* frame, const Cell* registers, unsigned count) {
  for (unsigned index = 0; index < count; ++index) to[index] = frame[registers[index]];
}

KILN_INLINE const Cell* build(Context& context, Term* frame, const Cell* pc, unsigned arity) {
  Node* node = allocate(pc[2], arity, context.origin & pc[3]);
  gather(node->children(), frame, pc + 5, arity);
  frame[pc[1]] = Term::counted(node);
  return pc + 5 + arity;
}

KILN_INLINE const Cell* open(const Term* frame, const Cell* pc, unsigned arity) {
  runtime::open(frame[pc[1]], arity, readWide<std::uint64_t>(pc + 3));
  return pc + 5;
}

KILN_INLINE const Cell* calleeOf(const Context& context, const Cell* pc) {
  if (runtime::isInterrupted(context)) runtime::abandon(context);
  return readWide<const Cell*>(pc + 1);
}

template <unsigned kCount>
KILN_INLINE const Cell* go(const Context& context, Term* frame, const Cell* pc) {
  return [&]<std::size_t... kIndex>(std::index_sequence<kIndex...>) __attribute__((always_inline)) {
    const Term arguments[] = {frame[pc[5 + kIndex]]..., kAbsent};
    ((frame[kIndex] = arguments[kIndex]), ...);
    static_cast<void>(arguments);
    return calleeOf(context, pc);
  }
  (std::make_index_sequence<kCount>());
}

const Cell* serve(Context& context, Frames& frames, Term* frame, const Cell* pc) {
  static constexpr runtime::ServiceFunction* kServices[] = {
      runtime::hook, runtime::noRule, runtime::recall, runtime::remember, runtime::yield};
  Term* operands = frame + pc[4];
  gather(operands, frame, pc + 6, pc[5]);
  frames.top = operands + pc[5];
  frame[pc[1]] = kServices[pc[2]](context, pc[3], operands, pc[5]);
  return pc + 6 + pc[5];
}

const Cell* callOut(Context& context, Frames& frames, Term* frame, const Cell* pc) {
  frames.top = frame + pc[3];
  gather(frames.top, frame, pc + 5, pc[4]);
  const Cell* result = pc + 5 + pc[4];
  frame[*result] = callNative(readWide<NativeProcedure>(pc + 1), context, frames.top, pc[4]);
  return result + 1;
}

KILN_INLINE const Cell* switchWord(const Term* frame, const Cell* pc) {
  const std::span words(readWide<const std::uint64_t*>(pc + 3), pc[2]);
  const auto found = std::ranges::lower_bound(words, frame[pc[1]].bits);
  const bool isThere = found != words.end() && *found == frame[pc[1]].bits;
  return follow(pc + 5 + (isThere ? found - words.begin() : pc[2]));
}

KILN_INLINE const Cell* scan(Term* frame, const Cell* pc) {
  const trie::LeafFilter filter{static_cast<SymbolId>(pc[7]), (pc[7] & kScanRepeated) != 0};
  const bool found = runtime::scan({readWide<Term>(pc + 8)}, filter, frame[pc[1]], frame[pc[2]],
                                   frame[pc[3]], frame[pc[4]], frame[pc[5]], frame[pc[6]]);
  return branch(!found, pc + 10);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names of labels and functions
#define KILN_NEXT(next)   \
  {                       \
    pc = (next);          \
    goto* kHandlers[*pc]; \
  }
#define KILN_INVOKE(name) invoke<runtime::name, Routine::name>(context, frame, pc)
#define KILN_VALUE_HANDLER(name, operands)               \
  name:                                                  \
  frame[pc[kLength<Routine::name>]] = KILN_INVOKE(name); \
  KILN_NEXT(pc + kLength<Routine::name> + 1)
#define KILN_TEST_HANDLER(name, operands) \
  name:                                   \
  KILN_NEXT(branch(!KILN_INVOKE(name), pc + kLength<Routine::name>))
#define KILN_ACTION_HANDLER(name, operands) \
  name:                                     \
  KILN_INVOKE(name);                        \
  KILN_NEXT(pc + kLength<Routine::name>)
#define KILN_ADDRESS(name, ...) &&name,
// NOLINTEND(bugprone-macro-parentheses)

// clang-format off
Term execute(Context& context, Frames& frames, const Cell* const* entries, const Cell* pc,
             Term* frame) {
  static void* const kHandlers[] = {KILN_OPCODES(KILN_ADDRESS) KILN_ROUTINES(KILN_ADDRESS)};
  KILN_NEXT(pc)

  KILN_VALUE_ROUTINES(KILN_VALUE_HANDLER)
  KILN_TEST_ROUTINES(KILN_TEST_HANDLER)
  KILN_ACTION_ROUTINES(KILN_ACTION_HANDLER)

Word:      frame[pc[1]] = readWide<Term>(pc + 2);  KILN_NEXT(pc + 4)
Move:      frame[pc[1]] = frame[pc[2]];            KILN_NEXT(pc + 3)
Child:     frame[pc[1]] = frame[pc[2]][pc[3]];     KILN_NEXT(pc + 4)
LoadSlot:  frame[pc[1]] = context.slots[pc[2]];    KILN_NEXT(pc + 3)
StoreSlot: context.slots[pc[1]] = frame[pc[2]];    KILN_NEXT(pc + 3)
ClearSlot: context.slots[pc[1]] = kAbsent;         KILN_NEXT(pc + 2)

Open1:   KILN_NEXT(open(frame, pc, 1))
Open2:   KILN_NEXT(open(frame, pc, 2))
Open3:   KILN_NEXT(open(frame, pc, 3))
Open:    KILN_NEXT(open(frame, pc, pc[2]))
Build1:  KILN_NEXT(build(context, frame, pc, 1))
Build2:  KILN_NEXT(build(context, frame, pc, 2))
Build3:  KILN_NEXT(build(context, frame, pc, 3))
Build:   KILN_NEXT(build(context, frame, pc, pc[4]))
Service: KILN_NEXT(serve(context, frames, frame, pc))

Jump:            KILN_NEXT(follow(pc + 1))
JumpIfWord:      KILN_NEXT(branch(frame[pc[1]].is(readWide<Term>(pc + 2)), pc + 4))
JumpUnlessWord:  KILN_NEXT(branch(!frame[pc[1]].is(readWide<Term>(pc + 2)), pc + 4))
JumpIfNode:      KILN_NEXT(branch(frame[pc[1]].isNodeOf(pc[2]), pc + 3))
JumpUnlessNode:  KILN_NEXT(branch(!frame[pc[1]].isNodeOf(pc[2]), pc + 3))
JumpIfAtom:      KILN_NEXT(branch(runtime::isAtomOf(frame[pc[1]], pc[2]), pc + 3))
JumpUnlessAtom:  KILN_NEXT(branch(!runtime::isAtomOf(frame[pc[1]], pc[2]), pc + 3))
JumpIfSmall:     KILN_NEXT(branch(frame[pc[1]].isSmall(), pc + 3))
JumpUnlessSmall: KILN_NEXT(branch(!frame[pc[1]].isSmall(), pc + 3))
Switch:     KILN_NEXT(follow(pc + 4 + readWide<const std::uint16_t*>(pc + 2)[frame[pc[1]].symbol()]))
SwitchWord: KILN_NEXT(switchWord(frame, pc))
Scan:       KILN_NEXT(scan(frame, pc))

Call: {
  Term* callee = frame + pc[3];
  if (callee > frames.limit) runtime::abandon(context);
  gather(callee, frame, pc + 5, pc[4]);
  callee[-1].bits = reinterpret_cast<std::uint64_t>(pc + 5 + pc[4]);
  frame = callee;
  KILN_NEXT(calleeOf(context, pc))
}
Return: {
  const Term value = frame[pc[1]];
  pc = reinterpret_cast<const Cell*>(frame[-1].bits);
  frame -= pc[1];
  frame[pc[0]] = value;
  KILN_NEXT(pc + 2)
}
CallNative: KILN_NEXT(callOut(context, frames, frame, pc))
Go0:        KILN_NEXT(go<0>(context, frame, pc))
Go1:        KILN_NEXT(go<1>(context, frame, pc))
Go2:        KILN_NEXT(go<2>(context, frame, pc))
Go3:        KILN_NEXT(go<3>(context, frame, pc))
Go:
  gather(frame + pc[3], frame, pc + 5, pc[4]);
  for (Cell index = 0; index < pc[4]; ++index) frame[index] = frame[pc[3] + index];
  KILN_NEXT(calleeOf(context, pc))
Halt: return frame[0];

Chain: runtime::chain(frame[pc[1]], frame[pc[2]], frame[pc[3]], pc[4]);  KILN_NEXT(pc + 5)
Plug:  runtime::plug(frame[pc[2]], frame[pc[3]]);                        KILN_NEXT(pc + 4)
Fire:  KILN_NEXT(branch(!runtime::fire(context, pc[1]), pc + 2))
Dispatch: {
  const Term top = frame[pc[1]];
  frame[1] = frame[pc[2]];
  frame[0] = top;
  KILN_NEXT(entries[top.symbol()])
}
CallEntry: {
  const Term top = frame[pc[1]];
  frame += pc[3];
  if (frame > frames.limit) runtime::abandon(context);
  frame[-1].bits = reinterpret_cast<std::uint64_t>(pc + 2);
  frame[0] = top;
  frame[1] = kEmptyK;
  KILN_NEXT(entries[top.symbol()])
}
Resume: {
  const Term items = frame[pc[1]];
  frame[0] = sequence::head(items);
  frame[1] = sequence::tail(items);
  sequence::split(items);
  KILN_NEXT(entries[frame[0].symbol()])
}
}
// clang-format on

}  // namespace

Frames::Frames()
    : region(kFrameBytes),
      top(reinterpret_cast<Term*>(region.begin())),
      limit(reinterpret_cast<Term*>(region.end() - region.size() / 16)) {}

Term interpret(Context& context, Frames& frames, const Program& program, const Cell* start,
               std::span<const Term> arguments) {
  // The outermost return puts its value in a frame of one register, and halts.
  static constexpr Cell kExit[] = {0, 2, static_cast<Cell>(Opcode::Halt)};
  struct Restore {
    Term*& top;
    Term* value;
    ~Restore() { top = value; }
  } const restore{frames.top, frames.top};

  Term* frame = frames.top + 2;
  if (frame > frames.limit) runtime::abandon(context);
  frame[-1].bits = reinterpret_cast<std::uint64_t>(kExit);
  std::ranges::copy(arguments, frame);
  return execute(context, frames, program.entries.data(), start, frame);
}

}  // namespace kiln::bytecode
