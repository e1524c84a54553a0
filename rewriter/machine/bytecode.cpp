#include "rewriter/machine/bytecode.hpp"

#include "rewriter/match/peephole.hpp"

namespace kiln::bytecode {
namespace {

/// Opcodes come in runs: one for each small count, then one for any; or plain, then negated.
Opcode after(Opcode first, std::size_t steps) {
  return Opcode(static_cast<Cell>(first) + static_cast<Cell>(steps));
}

class Encoder {
 public:
  Encoder(const Code& code, const Links& links) : code_(code), links_(links) {}

  Program encode() && {
    std::vector<std::optional<std::size_t>> starts(code_.procedures.size());
    for (ProcedureId id = 0; id < starts.size(); ++id) {
      if (links_.callees == nullptr && nativeOf(id) != nullptr) continue;
      starts[id] = cells_.size();
      encode(code_.procedures[id]);
    }
    Program program{std::move(cells_)};
    for (const auto start : starts)
      program.starts.push_back(start ? &program.cells[*start] : nullptr);
    for (const ProcedureId entry : code_.entries) program.entries.push_back(program.starts[entry]);
    const Program& callees = links_.callees != nullptr ? *links_.callees : program;
    for (const auto& [place, callee] : calls_) {
      std::memcpy(&program.cells[place], &callees.starts[callee], sizeof(const Cell*));
    }
    for (const auto& [place, target] : loops_) {
      const Cell* address = &program.cells[target];
      std::memcpy(&program.cells[place], &address, sizeof(const Cell*));
    }
    return program;
  }

 private:
  NativeProcedure nativeOf(ProcedureId id) const {
    return links_.native != nullptr ? links_.native->procedures[id] : nullptr;
  }

  void put(Opcode opcode) { cells_.push_back(static_cast<Cell>(opcode)); }
  void put(std::size_t value) { cells_.push_back(static_cast<Cell>(value)); }
  void put(const std::vector<Register>& registers) {
    cells_.insert(cells_.end(), registers.begin(), registers.end());
  }
  template <typename... Values>
  void emit(const Values&... values) {
    (put(values), ...);
  }
  template <typename Wide>
  void putWide(Wide value) {
    cells_.resize(cells_.size() + 2);
    std::memcpy(&cells_[cells_.size() - 2], &value, sizeof(std::uint64_t));
  }
  void putJump(Label target) {
    jumps_.emplace_back(cells_.size(), target);
    cells_.push_back(0);
  }
  void putCallee(ProcedureId callee) {
    calls_.emplace_back(cells_.size(), callee);
    putWide(std::uint64_t{0});
  }

  void encode(const Procedure& procedure) {
    // One more for the result of a native tail call, and one for the callee's return address.
    frame_ = procedure.registers + 2;
    labels_.assign(procedure.labels, 0);
    jumps_.clear();
    for (const Instruction& instruction : procedure.instructions) encode(instruction);
    for (const auto& [place, target] : jumps_) {
      cells_[place] = static_cast<Cell>(labels_[target] - place);
    }
  }

  void encode(const Instruction& in) {
    if (in.op >= Op::Call && in.op <= Op::Loop) return encodeCall(in);
    if (in.op >= Op::Mark && in.op <= Op::Scan) return encodeJump(in);
    const std::vector<Register>& operands = in.operands;
    switch (in.op) {
      case Op::Word:
      case Op::Constant:
        emit(Opcode::Word, in.result);
        return putWide(in.op == Op::Word ? in.word : links_.constants[in.id].bits);
      case Op::Move:
        return emit(Opcode::Move, in.result, operands);
      case Op::Child:
        return emit(Opcode::Child, in.result, operands, in.id);
      case Op::LoadSlot:
        return emit(Opcode::LoadSlot, in.result, in.id);
      case Op::StoreSlot:
        return emit(Opcode::StoreSlot, in.id, operands);
      case Op::ClearSlot:
        return emit(Opcode::ClearSlot, in.id);
      case Op::Open:
        emit(after(Opcode::Open1, std::min(in.id, 4U) - 1), operands, in.id);
        return putWide(in.word);
      case Op::Build:
      case Op::BuildLocated:
        return emit(after(Opcode::Build1, std::min<std::size_t>(operands.size(), 4) - 1), in.result,
                    in.id, in.op == Op::BuildLocated ? ~0U : 0U, operands.size(), operands);
      case Op::Routine:
        emit(after(Opcode::FirstRoutine, in.id), operands);
        if (usesTarget(in)) return putJump(in.target);
        if (!isAction(Routine(in.id))) put(in.result);
        return;
      case Op::Service:
        return emit(Opcode::Service, in.result, in.word, in.id, frame_, operands.size(), operands);
      case Op::Return:
        return emit(Opcode::Return, operands);
      case Op::Chain:
        return emit(Opcode::Chain, operands, in.id);
      case Op::Plug:
        return emit(Opcode::Plug, operands);
      case Op::CallEntry:
        return emit(Opcode::CallEntry, operands, in.result, frame_);
      case Op::Fire:
        emit(Opcode::Fire, in.id);
        return putJump(in.target);
      default:
        return emit(in.op == Op::Dispatch ? Opcode::Dispatch : Opcode::Resume, operands);
    }
  }

  void encodeJump(const Instruction& in) {
    const std::size_t negated = in.negated ? 1 : 0;
    switch (in.op) {
      case Op::Mark:
        labels_[in.target] = cells_.size();
        return;
      case Op::Jump:
        put(Opcode::Jump);
        break;
      case Op::JumpIfWord:
        emit(after(Opcode::JumpIfWord, negated), in.operands);
        putWide(in.word);
        break;
      case Op::Switch:
        emit(Opcode::Switch, in.operands);
        putWide(code_.symbolTables[in.id].data());
        break;
      case Op::SwitchWord:
        emit(Opcode::SwitchWord, in.operands, in.cases.size());
        putWide(code_.wordTables[in.id].data());
        break;
      case Op::Scan:
        emit(Opcode::Scan, in.operands, in.id);
        putWide(in.word);
        break;
      default: {
        const std::size_t kind = static_cast<std::size_t>(in.op) - std::size_t(Op::JumpIfNode);
        emit(after(Opcode::JumpIfNode, 2 * kind + negated), in.operands, in.id);
      }
    }
    for (const Label target : in.cases) putJump(target);
    if (usesTarget(in)) putJump(in.target);
  }

  void encodeCall(const Instruction& in) {
    const std::size_t count = in.operands.size();
    if (const NativeProcedure native = in.op == Op::Loop ? nullptr : nativeOf(in.id)) {
      const std::size_t result = in.op == Op::Call ? in.result : frame_ - 2;
      put(Opcode::CallNative);
      putWide(native);
      emit(frame_, count, in.operands, result);
      if (in.op == Op::TailCall) emit(Opcode::Return, result);
      return;
    }
    put(in.op == Op::Call ? Opcode::Call : after(Opcode::Go0, std::min<std::size_t>(count, 4)));
    if (in.op == Op::Loop) {
      loops_.emplace_back(cells_.size(), labels_[in.target]);
      putWide(std::uint64_t{0});
    } else {
      putCallee(in.id);
    }
    emit(frame_ + (in.op == Op::Call ? 0 : count), count, in.operands);
    if (in.op == Op::Call) emit(in.result, frame_);
  }

  const Code& code_;
  const Links& links_;
  std::vector<Cell> cells_;
  std::size_t frame_ = 0;
  std::vector<std::size_t> labels_;
  std::vector<std::pair<std::size_t, Label>> jumps_;
  std::vector<std::pair<std::size_t, ProcedureId>> calls_;
  std::vector<std::pair<std::size_t, std::size_t>> loops_;
};

}  // namespace

Program encode(const Code& code, const Links& links) { return Encoder(code, links).encode(); }

}  // namespace kiln::bytecode
