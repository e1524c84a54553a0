#pragma once

#include <unordered_map>

#include "rewriter/builtins/hook.hpp"
#include "rewriter/machine/interpreter.hpp"
#include "rewriter/machine/machine.hpp"
#include "rewriter/machine/memo_table.hpp"

namespace kiln {

/// Every `Context` is part of one of these.
struct MachineState : Context {
  MachineState(const Engine& owner, Host& world);

  const Engine& engine;
  Host& host;
  const bytecode::Program& program;
  bytecode::Frames frames;
  std::vector<Term> slotValues;
  std::vector<std::int64_t> floorValues;
  std::vector<Term> spillValues;
  std::vector<MemoTable> memos;
  /// By symbol, found when first called.
  std::vector<HookFunction> hooks;
  Simplifier simplify;
  /// Procedures that call the primitives which `Machine::apply` has been asked for.
  std::unordered_map<SymbolId, Query> primitives;
  const MatchVisitor* visitor = nullptr;

  /// What a caller held while a nested run went on, innermost first.
  struct Unwound {
    Unwound(Term item, Term below, std::uint32_t place)
        : waiting(item), rest(below), origin(place) {}

    Term waiting;
    Term rest;
    std::uint32_t origin;
  };
  std::vector<Unwound> unwound;
};

}  // namespace kiln
