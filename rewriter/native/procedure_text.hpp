#pragma once

#include <set>
#include <string>

#include "rewriter/match/code.hpp"

namespace kiln {

/// What the text of a translation unit's procedures refers to.
struct NativeReferences {
  std::set<ProcedureId> procedures;
  std::set<std::uint32_t> symbolTables;
};

/// Writes procedures as C++ functions, a statement an instruction. Tail calls rely on the
/// compiler's sibling calls, so no function takes the address of a local.
class ProcedureText {
 public:
  ProcedureText(const Signature& signature, const Code& code, std::size_t longestFunction)
      : signature_(signature), code_(code), longestFunction_(longestFunction) {}

  /// An identifier, with the letters of the subject's name in it for a profiler to show.
  std::string name(ProcedureId id) const;
  std::string declaration(ProcedureId id) const;
  std::string definition(ProcedureId id, NativeReferences& references) const;
  std::string table(std::uint32_t id) const;

 private:
  std::string statement(const Instruction& in, bool isStep, NativeReferences& references) const;
  std::string call(const Instruction& in, bool isStep, NativeReferences& references) const;
  std::string switchByHead(const Instruction& in, NativeReferences& references) const;
  std::string switchByWord(const Instruction& in) const;

  const Signature& signature_;
  const Code& code_;
  std::size_t longestFunction_;
};

}  // namespace kiln
