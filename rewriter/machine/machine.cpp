#include "rewriter/machine/machine.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "rewriter/builtins/host.hpp"
#include "rewriter/collections/sequence.hpp"
#include "rewriter/machine/executable.hpp"
#include "rewriter/machine/native_call.hpp"
#include "rewriter/machine/state.hpp"
#include "rewriter/machine/undefined.hpp"
#include "rewriter/match/primitives.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

constexpr std::int64_t kShut = std::numeric_limits<std::int64_t>::max();
constexpr std::uint32_t kNoStep = ~std::uint32_t{0};

bool processInterrupted = false;

[[noreturn]] void throwWithCall(const Signature& signature, const UndefinedRoutine& failure) {
  const auto found = std::ranges::find(signature.symbols(), failure.hook, &Symbol::hook);
  if (found == signature.symbols().end()) throw EvaluationError(failure.what());
  const std::vector<Term> arguments(failure.arguments.begin(), failure.arguments.end());
  throw EvaluationError(failure.what(), makeNode(found - signature.symbols().begin(), arguments));
}

/// Every way from C++ into compiled code. Consumes the arguments.
Term enter(MachineState& state, const Executable& executable, ProcedureId procedure,
           std::span<const Term> arguments) {
  state.stackLimit = stackLimit();
  const bytecode::Program& program =
      &executable == &state.engine.executable() ? state.program : executable.program();
  try {
    if (const bytecode::Cell* start = program.starts[procedure]) {
      return bytecode::interpret(state, state.frames, program, start, arguments);
    }
    return callNative(executable.native()->procedures[procedure], state, arguments.data(),
                      arguments.size());
  } catch (const UndefinedRoutine& failure) {
    throwWithCall(state.engine.signature(), failure);
  }
}

Owned call(MachineState& state, const Executable& executable, ProcedureId procedure,
           std::span<const Term> arguments) {
  checkStack();
  for (const Term argument : arguments) retain(argument);
  return Owned::adopt(enter(state, executable, procedure, arguments));
}

void enumerate(MachineState& state, const Executable& executable, ProcedureId query,
               const MatchVisitor& visit) {
  // A visitor may start a query of its own.
  struct Restore {
    MachineState& state;
    const MatchVisitor* visitor;
    std::int64_t bestPriority;
    ~Restore() { std::tie(state.visitor, state.bestPriority) = std::pair(visitor, bestPriority); }
  } const restore{state, std::exchange(state.visitor, &visit),
                  std::exchange(state.bestPriority, kShut)};
  enter(state, executable, query, {});
}

Pattern callPattern(SymbolId symbol, std::size_t arity) {
  Pattern pattern = Pattern::apply(symbol);
  for (VariableId index = 0; index < arity; ++index) {
    pattern.children.push_back(Pattern::var(index, sorts::kK));
  }
  return pattern;
}

void takeSteps(MachineState& state) {
  const Executable& executable = state.engine.executable();
  const Code& code = executable.code();
  if (!code.hasControl) {
    enter(state, executable, code.entries[0], {});
    return;
  }
  Term& control = state.slots[*state.engine.system().controlSlot];
  const Term items = std::exchange(control, kAbsent);
  const Term parts[] = {sequence::head(items), sequence::tail(items)};
  sequence::split(items);
  state.nesting = 0;
  control = enter(state, executable, code.entries[parts[0].symbol()], parts);
}

/// Any step may nest a call, and steps check neither for interrupts nor for room on the stack.
std::uint64_t stepsPerBatch() {
  constexpr std::ptrdiff_t kMostSteps = 1 << 18;
  constexpr std::ptrdiff_t kFrameBytes = 2048;
  const auto* here = static_cast<const char*>(__builtin_frame_address(0));
  return std::clamp<std::ptrdiff_t>((here - stackLimit()) / kFrameBytes, 1, kMostSteps);
}

Owned simplify(Machine& machine, Owned term) {
  const Engine& engine = machine.engine();
  const SymbolId symbol = term->symbol();
  if (term->arity() == 0 || engine.code().functions[symbol] == kNoProcedure) return term;
  const std::vector<Term> parts = partsOf(engine.signature(), term);
  const Theory theory = engine.signature()[symbol].theory;
  if (theory != Theory::A && theory != Theory::AC) {
    return machine.apply(symbol, parts, term->node()->origin);
  }
  const Owned rest = construct(engine.signature(), symbol, std::span(parts).subspan(1));
  return machine.apply(symbol, std::array{parts.front(), rest.get()});
}

std::size_t spillSize(const Engine& engine) {
  const System& system = engine.system();
  std::size_t widest = 0;
  for (const Symbol& symbol : system.signature.symbols()) {
    widest = std::max(widest, symbol.arguments.size());
  }
  // A memo table's row has the slots that the function reads, and its value.
  widest += system.slots.size() + 1;
  // The pieces of a long native procedure pass each other all its registers.
  for (const Procedure& procedure : engine.code().procedures) {
    widest = std::max<std::size_t>(widest, procedure.registers);
  }
  return widest;
}

}  // namespace

MachineState::MachineState(const Engine& owner, Host& world)
    : engine(owner),
      host(world),
      program(owner.executable().program()),
      slotValues(owner.system().slots.size(), kAbsent),
      floorValues(owner.system().steps.size()),
      spillValues(spillSize(owner)),
      memos(owner.code().memoTables),
      hooks(owner.signature().symbols().size()) {
  floors = floorValues.data();
  slots = slotValues.data();
  spill = spillValues.data();
  constants = owner.executable().constants().data();
  interrupt =
      world.options().interrupt != nullptr ? world.options().interrupt : &processInterrupted;
}

Machine::Machine(const Engine& engine, Host& host)
    : state_(std::make_unique<MachineState>(engine, host)) {
  state_->simplify = std::bind_front(simplify, std::ref(*this));
}

Machine::~Machine() {
  for (const Term value : state_->slotValues) release(value);
}

const Engine& Machine::engine() const { return state_->engine; }

std::span<const Term> Machine::slots() const { return state_->slotValues; }

void Machine::setSlot(SlotId id, Owned value) {
  release(std::exchange(state_->slots[id], value.take()));
  if (id == state_->engine.system().controlSlot) state_->origin = 0;
}

Owned Machine::takeSlot(SlotId id) {
  return Owned::adopt(std::exchange(state_->slots[id], kAbsent));
}

Owned Machine::apply(SymbolId symbol, std::span<const Term> arguments, std::uint32_t origin) {
  const Engine& owner = state_->engine;
  const Symbol& declared = owner.signature()[symbol];
  const ProcedureId procedure = owner.code().functions[symbol];
  Owned value;
  if (procedure != kNoProcedure) {
    value = call(*state_, owner.executable(), procedure, arguments);
  } else if (declared.kind != SymbolKind::Function) {
    return construct(owner.signature(), symbol, arguments, origin);
  } else if (isPrimitive(declared)) {
    Query& primitive = state_->primitives[symbol];
    if (!primitive) {
      primitive = owner.compileExpression(callPattern(symbol, arguments.size()), arguments.size());
    }
    value = call(*state_, *primitive, 0, arguments);
  } else {
    value = Owned::adopt(runtime::hook(*state_, symbol, arguments.data(), arguments.size()));
  }
  if (isUnshared(value) && value->node()->origin == 0) value->node()->origin = origin;
  return value;
}

Owned Machine::evaluate(const Pattern& pattern, std::span<const Term> variables) {
  return call(*state_, *engine().compileExpression(pattern, variables.size()), 0, variables);
}

RunResult Machine::run(std::uint64_t fuel) {
  MachineState& state = *state_;
  RunResult result;
  do {
    if (runtime::isInterrupted(state)) runtime::abandon(state);
    const auto batch = static_cast<std::int64_t>(std::min(fuel - result.steps, stepsPerBatch()));
    state.fuel = batch;
    state.refused = kNoStep;
    takeSteps(state);
    result.steps += batch - state.fuel;
    if (state.refused == kNoStep) return {StopReason::NoRule, result.steps};
    result.rule = state.refused;
    result.reason =
        state.floors[state.refused] == kShut ? StopReason::Gated : StopReason::OutOfFuel;
  } while (result.reason == StopReason::OutOfFuel && result.steps < fuel);
  return result;
}

void Machine::shutGate(RuleId step, bool shut) { state_->floorValues[step] = shut ? kShut : 0; }

void Machine::forEachStep(const MatchVisitor& visit) {
  const ProcedureId compiled = engine().code().allSteps;
  if (compiled == kNoProcedure) return forEachMatch(engine().allSteps(), visit);
  enumerate(*state_, engine().executable(), compiled, visit);
}

void Machine::forEachMatch(const Query& query, const MatchVisitor& visit) {
  enumerate(*state_, *query, 0, visit);
}

std::uint64_t Machine::nextName() const { return state_->nextName; }

void Machine::setNextName(std::uint64_t payload) { state_->nextName = payload; }

std::uint32_t Machine::origin() const { return state_->origin; }

void Machine::forgetMemos() {
  for (MemoTable& table : state_->memos) table.clear();
}

bool runtime::isInterrupted() { return __atomic_load_n(&processInterrupted, __ATOMIC_RELAXED); }

void runtime::abandon() { abandon({.interrupt = &processInterrupted}); }

void interruptMachines(bool interrupt) {
  __atomic_store_n(&processInterrupted, interrupt, __ATOMIC_RELAXED);
}

}  // namespace kiln
