#pragma once

#include <mutex>

#include "rewriter/machine/bytecode.hpp"
#include "rewriter/term/arena.hpp"

namespace kiln {

/// Code with its constants built, ready for either back end.
class Executable {
 public:
  /// With `base`, the code is one procedure that calls those of the base.
  Executable(const Signature& signature, Code code, const Executable* base = nullptr);

  const Code& code() const { return code_; }
  std::span<const Term> constants() const { return constants_; }
  const NativeModule* native() const { return native_; }
  void useNative(const NativeModule& module) { native_ = &module; }
  /// Encoded when first needed, so that native procedures need not be.
  const bytecode::Program& program() const;

 private:
  Term pin(Term constant) const;

  Code code_;
  const Executable* base_;
  const NativeModule* native_ = nullptr;
  std::vector<Term> constants_;
  mutable std::mutex arenaMutex_;
  mutable TermArena arena_;
  mutable std::once_flag encoded_;
  mutable bytecode::Program program_;
};

}  // namespace kiln
