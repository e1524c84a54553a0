#pragma once

#include <memory>
#include <vector>

#include "rewriter/system/system.hpp"

namespace kiln {

struct Code;
class Executable;
struct NativeModule;

struct CompileOptions {
  /// Off, every optimisation of the compiler is left out: the plain twin that tests compare with.
  bool optimise = true;
  /// The size at which a decision graph gives way to backtracking, in nodes for each rule.
  unsigned graphNodesPerRule = 64;
};

/// Rules compiled on their own, to be matched against the slots with `Machine::forEachMatch`.
using Query = std::shared_ptr<const Executable>;

/// A compiled system. Machines on any number of threads share it.
class Engine {
 public:
  /// Closes the signature and compiles to bytecode. Throws `RuleError`.
  explicit Engine(System system, CompileOptions options = {});
  /// With code that an earlier engine compiled from the same system.
  Engine(System system, Code code);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  ~Engine();

  const System& system() const { return system_; }
  const Signature& signature() const { return system_.signature; }
  /// The intermediate form, from which both back ends start.
  const Code& code() const;
  const Executable& executable() const { return *executable_; }

  /// Runs the native translation of `code()` from now on. Call it before making a machine.
  void useNative(const NativeModule& module);
  bool isNative() const;

  /// Compiles rules that use `reads`, `conditions`, `bindings` and `results`, and may call the
  /// system's functions. Throws `RuleError`.
  Query compileQuery(const std::vector<Rule>& rules) const;
  /// The steps as a query, compiled when first asked for.
  const Query& allSteps() const;
  /// One procedure that evaluates the pattern, whose variables are its parameters.
  Query compileExpression(const Pattern& pattern, std::size_t variables) const;

 private:
  struct Compiler;

  System system_;
  std::unique_ptr<Compiler> compiler_;
  std::unique_ptr<Executable> executable_;
};

}  // namespace kiln
