#include "rewriter/native/translate.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rewriter/native/procedure_text.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln {
namespace {

/// A smaller unit would spend more on starting the compiler than it saves.
constexpr std::size_t kMinInstructionsPerUnit = 1500;

/// By procedure: whether a step can come to call it.
std::vector<bool> findUsed(const Code& code) {
  std::vector<bool> used(code.procedures.size());
  std::vector<ProcedureId> pending = code.entries;
  if (code.allSteps != kNoProcedure) pending.push_back(code.allSteps);
  while (!pending.empty()) {
    const ProcedureId id = pending.back();
    pending.pop_back();
    if (used[id]) continue;
    used[id] = true;
    for (const Instruction& in : code.procedures[id].instructions) {
      if (in.op == Op::Call || in.op == Op::TailCall) pending.push_back(in.id);
    }
  }
  return used;
}

class Digest {
 public:
  void add(std::uint64_t value) { state_ = mixBits(state_ ^ value) + 1; }
  template <typename Number>
  void add(const std::vector<Number>& numbers) {
    add(hashBytes(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)));
  }
  std::uint64_t value() const { return state_; }

 private:
  std::uint64_t state_ = 0;
};

class UnitText {
 public:
  UnitText(const ProcedureText& text, const Code& code) : text_(text), code_(code) {}

  void addProcedure(ProcedureId id) { body_ += text_.definition(id, references_); }

  void addModule(const std::vector<bool>& used) {
    if (code_.hasControl) {
      body_ += "const rt::Entry entries[] = {";
      for (const ProcedureId entry : code_.entries) body_ += text_.name(entry) + ",";
      body_ += "};\n";
    }
    body_ += "static const NativeProcedure procedures[] = {";
    for (ProcedureId id = 0; id < used.size(); ++id) {
      if (used[id]) references_.procedures.insert(id);
      body_ += !used[id] ? "nullptr,"
                         : fmt::format("reinterpret_cast<NativeProcedure>({}),", text_.name(id));
    }
    body_ += fmt::format(
        "}};\n#pragma GCC visibility pop\nextern \"C\" const NativeModule {} = {{{}u, "
        "procedures}};\n",
        kNativeModuleName, digestOf(code_));
  }

  std::string finish() const {
    std::string head =
        "#include \"rewriter/native/prologue.hpp\"\n"
        "using namespace kiln;\n"
        "namespace rt = kiln::runtime;\n"
        "#pragma GCC visibility push(hidden)\n"
        "extern const rt::Entry entries[];\n";
    for (const ProcedureId id : references_.procedures) head += text_.declaration(id) + ";\n";
    for (const std::uint32_t id : references_.symbolTables) head += text_.table(id);
    return head + body_;
  }

 private:
  const ProcedureText& text_;
  const Code& code_;
  NativeReferences references_;
  std::string body_;
};

}  // namespace

std::uint64_t digestOf(const Code& code) {
  Digest digest;
  for (const EmbeddedFile& file : nativeHeaders()) {
    digest.add(hashBytes(file.text.data(), file.text.size()));
  }
  for (const Procedure& procedure : code.procedures) {
    digest.add(std::uint64_t{procedure.parameters} << 32 | procedure.instructions.size());
    for (const Instruction& in : procedure.instructions) {
      digest.add(std::uint64_t{in.result} << 32 | static_cast<unsigned>(in.op) << 1 | in.negated);
      digest.add(std::uint64_t{in.id} << 32 | in.target);
      digest.add(in.word);
      digest.add(in.operands);
      digest.add(in.cases);
    }
  }
  for (const auto& table : code.symbolTables) digest.add(table);
  for (const auto& table : code.wordTables) digest.add(table);
  digest.add(code.entries);
  return digest.value();
}

std::vector<std::string> translateToCpp(const Signature& signature, const Code& code,
                                        std::size_t maxUnits, std::size_t longestFunction) {
  const std::vector<bool> used = findUsed(code);
  const auto sizeOf = [&](ProcedureId id) {
    return !used[id] ? 0 : code.procedures[id].instructions.size();
  };
  std::size_t total = 0;
  for (ProcedureId id = 0; id < used.size(); ++id) total += sizeOf(id);

  const ProcedureText text(signature, code, longestFunction);
  std::vector<UnitText> units(std::clamp<std::size_t>(total / kMinInstructionsPerUnit, 1, maxUnits),
                              UnitText(text, code));
  std::size_t written = 0;
  for (ProcedureId id = 0; id < used.size(); written += sizeOf(id++)) {
    if (used[id]) units[written * units.size() / total].addProcedure(id);
  }
  units.back().addModule(used);

  std::vector<std::string> texts;
  for (const UnitText& unit : units) texts.push_back(unit.finish());
  return texts;
}

}  // namespace kiln
