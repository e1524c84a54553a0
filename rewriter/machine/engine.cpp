#include "rewriter/machine/engine.hpp"

#include "rewriter/machine/executable.hpp"
#include "rewriter/match/procedures.hpp"

namespace kiln {
namespace {

/// Without a control slot a search finds every step by the query, which then deserves native code,
/// unless that would double a long compilation for those who only run the system.
bool searchesByQueryAlone(const System& system) {
  constexpr std::size_t kMostSteps = 256;
  return !system.controlSlot && !system.steps.empty() && system.steps.size() <= kMostSteps;
}

}  // namespace

struct Engine::Compiler {
  Compiler(const System& system, CompileOptions chosen) : functions(system), options(chosen) {}

  template <typename Compile>
  Query compileAlone(const Engine& engine, Compile compile) const {
    Unit unit(engine.system(), functions, options);
    unit.code.functions = engine.code().functions;
    unit.code.procedures.push_back(compile(unit));
    return std::make_shared<Executable>(engine.signature(), std::move(unit.code),
                                        &engine.executable());
  }

  Functions functions;
  CompileOptions options;
  std::once_flag stepsCompiled;
  Query steps;
};

Engine::Engine(System system, CompileOptions options) : system_(std::move(system)) {
  system_.signature.close();
  compiler_ = std::make_unique<Compiler>(system_, options);
  Unit unit(system_, compiler_->functions, options);
  compileFunctions(unit);
  compileSteps(unit);
  if (options.optimise && searchesByQueryAlone(system_)) {
    Procedure query = kiln::compileQuery(unit, system_.steps);
    unit.code.allSteps = unit.code.procedures.size();
    unit.code.procedures.push_back(std::move(query));
  }
  executable_ = std::make_unique<Executable>(signature(), std::move(unit.code));
}

Engine::Engine(System system, Code code) : system_(std::move(system)) {
  system_.signature.close();
  compiler_ = std::make_unique<Compiler>(system_, CompileOptions{});
  executable_ = std::make_unique<Executable>(signature(), std::move(code));
}

Engine::~Engine() = default;

const Code& Engine::code() const { return executable_->code(); }

void Engine::useNative(const NativeModule& module) { executable_->useNative(module); }

bool Engine::isNative() const { return executable_->native() != nullptr; }

Query Engine::compileQuery(const std::vector<Rule>& rules) const {
  return compiler_->compileAlone(*this,
                                 [&](Unit& unit) { return kiln::compileQuery(unit, rules); });
}

const Query& Engine::allSteps() const {
  std::call_once(compiler_->stepsCompiled, [&] { compiler_->steps = compileQuery(system_.steps); });
  return compiler_->steps;
}

Query Engine::compileExpression(const Pattern& pattern, std::size_t variables) const {
  return compiler_->compileAlone(
      *this, [&](Unit& unit) { return kiln::compileExpression(unit, pattern, variables); });
}

}  // namespace kiln
