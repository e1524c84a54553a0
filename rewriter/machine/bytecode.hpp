// The intermediate form as a stream of 32-bit cells: an opcode, then its operands. A jump is
// relative to its own cell; a word or an address takes two cells.
#pragma once

#include <cstring>
#include <span>
#include <vector>

#include "rewriter/match/code.hpp"
#include "rewriter/native/module.hpp"

// clang-format off
#define KILN_OPCODES(X)                                                                     \
  X(Word) X(Move) X(Child) X(LoadSlot) X(StoreSlot) X(ClearSlot)                            \
  X(Open1) X(Open2) X(Open3) X(Open) X(Build1) X(Build2) X(Build3) X(Build) X(Service)      \
  X(Jump) X(JumpIfWord) X(JumpUnlessWord) X(JumpIfNode) X(JumpUnlessNode)                   \
  X(JumpIfAtom) X(JumpUnlessAtom) X(JumpIfSmall) X(JumpUnlessSmall)                         \
  X(Switch) X(SwitchWord) X(Scan)                                                           \
  X(Call) X(CallNative) X(Go0) X(Go1) X(Go2) X(Go3) X(Go) X(Return) X(Halt)                 \
  X(Chain) X(Plug) X(Fire) X(Dispatch) X(Resume) X(CallEntry)
// clang-format on

namespace kiln::bytecode {

using Cell = std::int32_t;

/// The routines follow, each with an opcode of its own.
enum class Opcode : Cell {
#define KILN_ENUMERATOR(name) name,
  KILN_OPCODES(KILN_ENUMERATOR)
#undef KILN_ENUMERATOR
      FirstRoutine
};

template <typename Wide>
KILN_INLINE Wide readWide(const Cell* cells) {
  Wide value;
  std::memcpy(&value, cells, sizeof(std::uint64_t));
  return value;
}

struct Program {
  std::vector<Cell> cells;
  /// By `ProcedureId`; null where the procedure is native.
  std::vector<const Cell*> starts;
  /// By symbol, as `Code::entries`.
  std::vector<const Cell*> entries;
};

/// What the code's calls and constants refer to.
struct Links {
  std::span<const Term> constants;
  /// The program whose procedures it calls, if not its own.
  const Program* callees = nullptr;
  const NativeModule* native = nullptr;
};

/// The program refers to the code's tables, so the code must outlive it.
Program encode(const Code& code, const Links& links);

}  // namespace kiln::bytecode
