#include "rewriter/native/procedure_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <span>

#include "rewriter/machine/context.hpp"
#include "rewriter/native/pieces.hpp"

namespace kiln {
namespace {

using fmt::format;

constexpr std::size_t kMaxNameLetters = 24;

/// Each with a comma before it.
std::string following(std::span<const Register> registers) {
  std::string text;
  for (const Register one : registers) text += format(", r{}", one);
  return text;
}

std::string spill(std::span<const Register> registers, std::size_t from) {
  std::string text;
  for (std::size_t index = from; index < registers.size(); ++index) {
    text += format("c.spill[{}] = r{}; ", index, registers[index]);
  }
  return text;
}

std::string routine(const Instruction& in) {
  const auto which = static_cast<Routine>(in.id);
  const std::string operands = following(in.operands);
  const std::string call =
      format("rt::{}({})", infoOf(which).name,
             infoOf(which).takesContext() ? "c" + operands : operands.substr(2));
  if (isTest(which)) return format("if (!{}) goto L{};", call, in.target);
  return isAction(which) ? call + ";" : format("r{} = {};", in.result, call);
}

std::string service(const Instruction& in) {
  constexpr std::string_view kNames[] = {"hook", "noRule", "recall", "remember", "yield"};
  return format("{}r{} = rt::{}(c, {}, c.spill, {});", spill(in.operands, 0), in.result,
                kNames[in.word], in.id, in.operands.size());
}

std::string conditionalJump(const Instruction& in) {
  const Register subject = in.operands[0];
  const std::string condition =
      in.op == Op::JumpIfWord   ? format("r{}.is({{{}u}})", subject, in.word)
      : in.op == Op::JumpIfNode ? format("r{}.isNodeOf({})", subject, in.id)
      : in.op == Op::JumpIfAtom ? format("rt::isAtomOf(r{}, {})", subject, in.id)
                                : format("r{}.isSmall()", subject);
  return format("if ({}{}) goto L{};", in.negated ? "!" : "", condition, in.target);
}

std::string loop(const Instruction& in, bool isStep) {
  std::string reads;
  std::string writes;
  for (std::size_t index = 0; index < in.operands.size(); ++index) {
    reads += format("Term n{} = r{}; ", index, in.operands[index]);
    writes += format("r{0} = n{0}; ", index);
  }
  return format("{{ {}{}}} {}goto L{};", reads, writes, isStep ? "" : "rt::guardLoop(c); ",
                in.target);
}

std::string spillFirst(Register count) {
  std::string text;
  for (Register one = 0; one < count; ++one) text += format("c.spill[{0}] = r{0}; ", one);
  return text;
}

std::string parameters(const Procedure& procedure) {
  std::string text;
  for (Register one = std::min(procedure.parameters, kRegisterArguments); one < procedure.registers;
       ++one) {
    text += one < procedure.parameters ? format("Term r{0} = c.spill[{0}]; ", one)
                                       : format("Term r{}; ", one);
  }
  return text;
}

/// Any other value of `at` starts the piece from its top.
std::string entrances(const Piece& piece, Register registers) {
  std::string text;
  for (Register one = 0; one < registers; ++one) text += format("Term r{0} = c.spill[{0}]; ", one);
  text += "\n  switch (at) {";
  for (const Label label : piece.entrances) text += format(" case {0}: goto L{0};", label);
  return text + " }";
}

std::string exits(const Piece& piece, const std::string& name, Register registers) {
  std::string text;
  std::set<std::size_t> neighbours;
  for (const auto& [label, number] : piece.exits) {
    text += format("\n  L{0}: at = {0}; goto P{1};", label, number);
    neighbours.insert(number);
  }
  for (const std::size_t number : neighbours) {
    text += format("\n  P{0}: {1}return {2}_{0}(c, at);", number, spillFirst(registers), name);
  }
  return text;
}

}  // namespace

std::string ProcedureText::name(ProcedureId id) const {
  std::string letters = signature_[code_.procedures[id].subject].name;
  std::erase_if(letters, [](unsigned char one) { return one > 'z' || std::isalnum(one) == 0; });
  return format("p{}_{}", id, letters.substr(0, kMaxNameLetters));
}

std::string ProcedureText::declaration(ProcedureId id) const {
  std::string text = format("Term {}(Context& c", name(id));
  const unsigned count = std::min(code_.procedures[id].parameters, kRegisterArguments);
  for (unsigned index = 0; index < count; ++index) text += format(", Term r{}", index);
  return text + ")";
}

std::string ProcedureText::definition(ProcedureId id, NativeReferences& references) const {
  const Procedure& procedure = code_.procedures[id];
  const std::vector<Piece> pieces = cutIntoPieces(procedure, longestFunction_);
  std::string declarations;
  std::string text;
  for (std::size_t number = 0; number < pieces.size(); ++number) {
    const Piece& piece = pieces[number];
    if (pieces.size() == 1) {
      text += declaration(id) + " {\n" + parameters(procedure);
    } else {
      const std::string head =
          format("[[gnu::noinline]] static Term {}_{}(Context& c, unsigned at)", name(id), number);
      declarations += head + ";\n";
      text += head + " {\n" + entrances(piece, procedure.registers);
    }
    for (const Instruction& instruction : piece.instructions) {
      text += "\n  " + statement(instruction, procedure.takesSteps, references);
    }
    if (number + 1 < pieces.size()) {
      text += format("\n  goto L{};", pieces[number + 1].instructions[0].target);
    }
    text += exits(piece, name(id), procedure.registers) + "\n}\n";
  }
  if (pieces.size() == 1) return text;
  return format("{}{}{} {{ {}return {}_0(c, {}); }}\n", declarations, text, declaration(id),
                spillFirst(std::min(procedure.parameters, kRegisterArguments)), name(id),
                procedure.labels);
}

std::string ProcedureText::table(std::uint32_t id) const {
  const std::vector<std::uint16_t>& cases = code_.symbolTables[id];
  std::string text =
      format("static const std::uint{}_t t{}[] = {{", std::ranges::max(cases) < 256 ? 8 : 16, id);
  for (const std::uint16_t one : cases) text += std::to_string(one) + ",";
  return text + "};\n";
}

std::string ProcedureText::statement(const Instruction& in, bool isStep,
                                     NativeReferences& references) const {
  const Register a = in.operands.empty() ? 0 : in.operands[0];
  switch (in.op) {
    case Op::Word:
      return format("r{}.bits = {}u;", in.result, in.word);
    case Op::Constant:
      return format("r{} = c.constants[{}];", in.result, in.id);
    case Op::Move:
      return format("r{} = r{};", in.result, a);
    case Op::Child:
      return format("r{} = r{}[{}];", in.result, a, in.id);
    case Op::LoadSlot:
      return format("r{} = c.slots[{}];", in.result, in.id);
    case Op::StoreSlot:
      return format("c.slots[{}] = r{};", in.id, a);
    case Op::ClearSlot:
      return format("c.slots[{}] = kAbsent;", in.id);
    case Op::Open:
      return format("rt::open(r{}, {}, {}u);", a, in.id, in.word);
    case Op::Build:
    case Op::BuildLocated:
      return format("r{} = rt::build({}, {}{});", in.result, in.id,
                    in.op == Op::Build ? "0" : "c.origin", following(in.operands));
    case Op::Routine:
      return routine(in);
    case Op::Service:
      return service(in);
    case Op::Mark:
      return format("L{}:;", in.target);
    case Op::Jump:
      return format("goto L{};", in.target);
    case Op::JumpIfWord:
    case Op::JumpIfNode:
    case Op::JumpIfAtom:
    case Op::JumpIfSmall:
      return conditionalJump(in);
    case Op::Switch:
      return switchByHead(in, references);
    case Op::SwitchWord:
      return switchByWord(in);
    case Op::Scan:
      return format("if (!rt::scan({{{{{}u}}}}, {{{}, {}}}{})) goto L{};", in.word,
                    in.id % kScanRepeated, in.id >= kScanRepeated, following(in.operands),
                    in.target);
    case Op::Call:
    case Op::TailCall:
      return call(in, isStep, references);
    case Op::Loop:
      return loop(in, isStep);
    case Op::Return:
      return format("return r{};", a);
    case Op::Chain:
      return format("rt::chain({}, {});", following(in.operands).substr(2), in.id);
    case Op::Plug:
      return format("rt::plug(r{}, r{});", in.operands[1], in.operands[2]);
    case Op::Fire:
      return format("if (!rt::fire(c, {})) goto L{};", in.id, in.target);
    case Op::Dispatch:
      return format("return entries[r{}.symbol()](c{});", a, following(in.operands));
    case Op::CallEntry:
      return format("r{0} = entries[r{1}.symbol()](c, r{1}, kEmptyK);", in.result, a);
    case Op::Resume:
      break;
  }
  return format(
      "{{ Term top = rt::head(r{0}), rest = rt::tail(r{0}); rt::split(r{0}); "
      "return entries[top.symbol()](c, top, rest); }}",
      a);
}

std::string ProcedureText::call(const Instruction& in, bool isStep,
                                NativeReferences& references) const {
  references.procedures.insert(in.id);
  const std::span<const Register> operands = in.operands;
  return format(
      "{}{}{} {}(c{});", isStep ? "" : "rt::guardCall(c); ", spill(operands, kRegisterArguments),
      in.op == Op::Call ? format("r{} =", in.result) : "return", name(in.id),
      following(operands.first(std::min<std::size_t>(operands.size(), kRegisterArguments))));
}

std::string ProcedureText::switchByHead(const Instruction& in, NativeReferences& references) const {
  const std::vector<std::uint16_t>& table = code_.symbolTables[in.id];
  std::vector<std::size_t> heads;
  for (std::size_t head = 0; head < table.size(); ++head) {
    if (table[head] != 0) heads.push_back(head);
  }
  // Where the symbols lie close together, the compiler's own jump table or bit test is enough.
  std::string text;
  if (heads.back() - heads.front() < std::max<std::size_t>(64, 4 * in.cases.size())) {
    text = format("switch (r{}.symbol()) {{", in.operands[0]);
    for (const std::size_t head : heads) {
      text += format(" case {}: goto L{};", head, in.cases[table[head]]);
    }
  } else {
    references.symbolTables.insert(in.id);
    text = format("switch (t{}[r{}.symbol()]) {{", in.id, in.operands[0]);
    for (std::size_t index = 1; index < in.cases.size(); ++index) {
      text += format(" case {}: goto L{};", index, in.cases[index]);
    }
  }
  return text + format(" default: goto L{}; }}", in.cases[0]);
}

std::string ProcedureText::switchByWord(const Instruction& in) const {
  std::string text = format("switch (r{}.bits) {{", in.operands[0]);
  for (std::size_t index = 0; index < in.cases.size(); ++index) {
    text += format(" case {}u: goto L{};", code_.wordTables[in.id][index], in.cases[index]);
  }
  return text + format(" default: goto L{}; }}", in.target);
}

}  // namespace kiln
