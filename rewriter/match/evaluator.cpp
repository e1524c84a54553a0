#include "rewriter/match/evaluator.hpp"

#include "rewriter/term/stack.hpp"

namespace kiln {
namespace {

using Kind = Expression::Kind;

bool isTest(const Expression& expression) {
  return expression.kind == Kind::HasHead ||
         (expression.kind == Kind::Routine && isTest(Routine(expression.value)));
}

bool comparesWithWord(const Expression& condition) {
  return condition.is(Routine::same) && condition.operands[1].kind == Kind::Word;
}

}  // namespace

void Evaluator::preload(const Expression& expression) {
  checkStack();
  if (expression.kind == Kind::Occurrence) out_.load(expression.occurrence());
  for (const Expression& operand : expression.operands) preload(operand);
}

bool Evaluator::needsCounting(const Expression& expression) const {
  if (expression.kind == Kind::Word || expression.kind == Kind::Constant) return false;
  if (matched_ && expression.kind == Kind::Occurrence) return mayBeCounted(expression.occurrence());
  return !unit_.options.optimise || unit_.sets.mayBeNode(expression.heads);
}

bool Evaluator::isLastUse(const Expression& leaf) {
  if (leaf.kind != Kind::Occurrence) return false;
  const auto found = uses_.find(leaf.occurrence());
  return found != uses_.end() && --found->second == 0;
}

Register Evaluator::leaf(const Expression& expression) {
  if (expression.kind == Kind::Occurrence) return out_.load(expression.occurrence());
  if (expression.kind == Kind::Word) return out_.word({expression.value});
  return out_.compute({.op = Op::Constant, .id = static_cast<std::uint32_t>(expression.value)});
}

// Computed operands go first, and consumed variables before borrowed ones, so that the use which
// may take over a reference is the last to happen.
Evaluator::Operands Evaluator::prepare(std::span<const Expression> operands,
                                       std::string_view modes) {
  const auto isConsumed = [&](std::size_t index) {
    return modes[modes.size() == 1 ? 0 : index] == 'c';
  };
  Operands prepared{std::vector<Register>(operands.size())};
  for (std::size_t index = 0; index < operands.size(); ++index) {
    if (operands[index].isLeaf()) continue;
    prepared.registers[index] = value(operands[index]);
    if (!isConsumed(index) && needsCounting(operands[index])) {
      prepared.spent.push_back(prepared.registers[index]);
    }
  }
  for (std::size_t index = 0; index < operands.size(); ++index) {
    if (operands[index].isLeaf() && isConsumed(index)) {
      prepared.registers[index] = value(operands[index]);
    }
  }
  for (std::size_t index = 0; index < operands.size(); ++index) {
    if (!operands[index].isLeaf() || isConsumed(index)) continue;
    prepared.registers[index] = leaf(operands[index]);
    if (isLastUse(operands[index])) prepared.spent.push_back(prepared.registers[index]);
  }
  return prepared;
}

void Evaluator::releaseAll(const std::vector<Register>& registers) {
  for (const Register spent : registers) out_.act(Routine::releaseTerm, {spent});
}

std::vector<Register> Evaluator::values(std::span<const Expression> expressions) {
  return prepare(expressions, "c").registers;
}

Register Evaluator::value(const Expression& expression) {
  checkStack();
  if (expression.isLeaf()) {
    const Register found = leaf(expression);
    if (needsCounting(expression) && !isLastUse(expression)) out_.act(Routine::retainTerm, {found});
    return found;
  }
  if (isTest(expression)) return truth(expression, prepareTest(expression));
  if (expression.kind != Kind::If) return operation(expression);
  const Register result = out_.temporary();
  const Label done = out_.label();
  branch(expression, [&](const Expression& chosen) {
    out_.move(result, value(chosen));
    out_.jump(done);
  });
  out_.mark(done);
  return result;
}

Register Evaluator::build(SymbolId symbol, bool located, std::vector<Register> children) {
  return out_.compute({.op = located ? Op::BuildLocated : Op::Build,
                       .id = symbol,
                       .operands = std::move(children)});
}

Register Evaluator::operation(const Expression& expression) {
  switch (expression.kind) {
    case Kind::Build:
      return build(expression.symbol(), expression.located, values(expression.operands));
    case Kind::Narrow:
      return narrow(expression);
    case Kind::Call:
      return out_.compute({.op = Op::Call,
                           .id = unit_.code.functions[expression.symbol()],
                           .operands = values(expression.operands)});
    default:
      break;
  }
  const bool isHook = expression.kind == Kind::Hook;
  const Operands operands =
      prepare(expression.operands, isHook ? "b" : infoOf(Routine(expression.value)).operands());
  const Register result = isHook
                              ? out_.service(Service::Hook, expression.symbol(), operands.registers)
                              : out_.routine(Routine(expression.value), operands.registers);
  releaseAll(operands.spent);
  return result;
}

Register Evaluator::narrow(const Expression& expression) {
  const std::vector<Register> children = values(expression.operands);
  const std::vector<SymbolId> candidates =
      unit_.overloadsFor(expression.symbol(), expression.operands);
  const Register result = out_.temporary();
  const Label done = out_.label();
  for (const SymbolId& candidate : candidates) {
    const Label next = out_.label();
    for (std::size_t index = 0; index < children.size() && &candidate != &candidates.back();
         ++index) {
      out_.jumpUnlessHead(children[index], expression.operands[index].heads,
                          unit_.sets.ofSort(unit_.signature[candidate].arguments[index]), next);
    }
    out_.move(result, build(candidate, expression.located, children));
    out_.jump(done);
    out_.mark(next);
  }
  out_.mark(done);
  return result;
}

Evaluator::Operands Evaluator::prepareTest(const Expression& condition) {
  const std::span<const Expression> operands = condition.operands;
  return prepare(comparesWithWord(condition) ? operands.first(1) : operands, "b");
}

void Evaluator::emitTest(const Expression& condition, const Operands& operands, Label failure) {
  if (condition.kind == Kind::HasHead) {
    out_.jumpUnlessHead(operands.registers[0], condition.operands[0].heads, SetId(condition.value),
                        failure);
  } else if (comparesWithWord(condition)) {
    out_.jumpUnlessWord(operands.registers[0], {condition.operands[1].value}, failure);
  } else {
    out_.jumpUnless(Routine(condition.value), operands.registers, failure);
  }
}

Register Evaluator::truth(const Expression& condition, const Operands& operands) {
  const Register result = out_.word(kFalse);
  const Label done = out_.label();
  emitTest(condition, operands, done);
  out_.setWord(result, kTrue);
  out_.mark(done);
  releaseAll(operands.spent);
  return result;
}

void Evaluator::test(const Expression& condition, Label failure) {
  checkStack();
  if (condition.kind == Kind::Word) {
    if (!condition.is(kTrue)) out_.jump(failure);
  } else if (condition.kind == Kind::If) {
    const Label passed = out_.label();
    branch(condition, [&](const Expression& chosen) {
      test(chosen, failure);
      out_.jump(passed);
    });
    out_.mark(passed);
  } else if (isTest(condition)) {
    const Operands operands = prepareTest(condition);
    if (operands.spent.empty()) return emitTest(condition, operands, failure);
    out_.jumpUnlessWord(truth(condition, operands), kTrue, failure);
  } else {
    const Operands operands = prepare({&condition, 1}, "b");
    releaseAll(operands.spent);
    out_.jumpUnlessWord(operands.registers[0], kTrue, failure);
  }
}

void Evaluator::branch(const Expression& choice,
                       const std::function<void(const Expression&)>& emit) {
  const Label otherwise = out_.label();
  test(choice.operands[0], otherwise);
  const Uses before = uses_;
  forgo(choice.operands[2]);
  emit(choice.operands[1]);
  uses_ = before;
  out_.mark(otherwise);
  forgo(choice.operands[1]);
  emit(choice.operands[2]);
}

// The expression is in the branch not taken, so its uses will never come.
void Evaluator::forgo(const Expression& expression) {
  if (uses_.empty()) return;
  if (isLastUse(expression)) out_.act(Routine::releaseTerm, {out_.load(expression.occurrence())});
  for (const Expression& operand : expression.operands) forgo(operand);
}

}  // namespace kiln
