// The part of a machine that compiled code sees. Generated C++ includes this header.
#pragma once

#include "rewriter/term/term.hpp"

namespace kiln {

struct Context {
  /// Step r may be taken if that leaves `fuel` at or above `floors[r]`, so one comparison serves
  /// both the step limit and the gates.
  std::int64_t fuel = 0;
  const std::int64_t* floors = nullptr;
  Term* slots = nullptr;
  const Term* constants = nullptr;
  /// The operands that native code does not pass in registers.
  Term* spill = nullptr;
  const char* stackLimit = nullptr;
  std::uint64_t nextName = 0;
  /// The place in the program that the latest step was working on.
  std::uint32_t origin = 0;
  /// How many callers hold parts of the control slot (match/handover.hpp).
  std::uint32_t nesting = 0;
  /// The step that was refused.
  std::uint32_t refused = 0;
  /// While matches are being visited: the priority of the first.
  std::int64_t bestPriority = 0;
  /// The process's flag, or the one that the host names.
  const bool* interrupt = nullptr;
};

/// How many arguments a native procedure takes as parameters.
constexpr unsigned kRegisterArguments = 5;

namespace runtime {

using ServiceFunction = Term(Context&, std::uint32_t subject, const Term* operands, unsigned count);
ServiceFunction hook, noRule, recall, remember, yield;

KILN_INLINE bool isInterrupted(const Context& context) {
  return __atomic_load_n(context.interrupt, __ATOMIC_RELAXED);
}
/// Throws `LimitError`, for an interrupt or else for a full stack.
[[noreturn, gnu::cold]] void abandon(const Context& context);

/// The same of the process's flag, for work between machines.
bool isInterrupted();
[[noreturn]] void abandon();

}  // namespace runtime
}  // namespace kiln
