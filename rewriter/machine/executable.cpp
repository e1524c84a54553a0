#include "rewriter/machine/executable.hpp"

#include "rewriter/system/ground.hpp"

namespace kiln {

Executable::Executable(const Signature& signature, Code code, const Executable* base)
    : code_(std::move(code)), base_(base) {
  for (const Pattern& constant : code_.constants) {
    constants_.push_back(pin(buildGround(signature, constant)));
  }
}

// A query's results may outlive it, so the base keeps its constants.
Term Executable::pin(Term constant) const {
  if (base_ != nullptr) return base_->pin(constant);
  const std::lock_guard lock(arenaMutex_);
  return arena_.pin(constant);
}

const bytecode::Program& Executable::program() const {
  std::call_once(encoded_, [&] {
    program_ = bytecode::encode(
        code_, base_ != nullptr ? bytecode::Links{constants_, &base_->program(), base_->native_}
                                : bytecode::Links{constants_, nullptr, native_});
  });
  return program_;
}

}  // namespace kiln
