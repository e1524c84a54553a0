#include <boost/container/small_vector.hpp>

#include "rewriter/builtins/host.hpp"
#include "rewriter/machine/state.hpp"
#include "rewriter/term/errors.hpp"

namespace kiln::runtime {
namespace {

MachineState& stateOf(Context& context) { return static_cast<MachineState&>(context); }

std::string whyUndefined(const Symbol& function) {
  if (function.hook.empty()) return "no rule of the function matches";
  return "the hook `" + function.hook + "` is not supported, and no rule of the function matches";
}

HookFunction findForeignHook(const Host& host, const std::string& name) {
  if (!host.options().hooks.contains(name)) return nullptr;
  return [](const HookCall& call) {
    return call.host.options().hooks.at(call.signature[call.symbol].hook)(call);
  };
}

}  // namespace

void abandon(const Context& context) {
  throw LimitError(isInterrupted(context) ? "interrupted"
                                          : "recursion is too deep: the stack is full");
}

Term hook(Context& context, std::uint32_t subject, const Term* operands, unsigned count) {
  MachineState& state = stateOf(context);
  const Signature& signature = state.engine.signature();
  HookFunction& function = state.hooks[subject];
  if (function == nullptr) function = findHook(signature[subject].hook);
  if (function == nullptr) function = findForeignHook(state.host, signature[subject].hook);
  if (function == nullptr) return noRule(context, subject, operands, count);
  // A hook may use the machine, and so overwrite the operands where they are.
  const boost::container::small_vector<Term, 6> arguments(operands, operands + count);
  const std::span<const Term> kept(arguments.data(), count);
  try {
    Owned value =
        function({signature, state.host, static_cast<SymbolId>(subject), kept, &state.simplify});
    // Any production may name any hook, and matching trusts the sorts.
    if (!signature.hasSort(value, signature[subject].sort)) {
      throw EvaluationError("the result is not of the sort that the function declares");
    }
    return value.take();
  } catch (EvaluationError& error) {
    if (error.call->is(kAbsent)) error.call = makeNode(subject, kept, context.origin);
    throw;
  }
}

Term noRule(Context& context, std::uint32_t subject, const Term* operands, unsigned count) {
  throw EvaluationError(whyUndefined(stateOf(context).engine.signature()[subject]),
                        makeNode(subject, {operands, count}, context.origin));
}

Term recall(Context& context, std::uint32_t subject, const Term* operands, unsigned count) {
  return retain(stateOf(context).memos[subject].find({operands, count}));
}

Term remember(Context& context, std::uint32_t subject, const Term* operands, unsigned count) {
  stateOf(context).memos[subject].insert({operands, count});
  return kAbsent;
}

Term yield(Context& context, std::uint32_t subject, const Term* operands, unsigned count) {
  context.bestPriority = operands[0].smallValue();
  // A visitor may use the machine, and so overwrite the operands where they are.
  const boost::container::small_vector<Term, 8> values(operands + 1, operands + count);
  return Term::boolean((*stateOf(context).visitor)({subject, {values.data(), values.size()}}));
}

}  // namespace kiln::runtime
