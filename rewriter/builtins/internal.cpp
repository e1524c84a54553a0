#include "rewriter/builtins/internal.hpp"

#include "rewriter/builtins/host.hpp"
#include "rewriter/builtins/resources.hpp"

namespace kiln::builtins {
namespace {

Owned setCounter(Call call) {
  call.host.resources().counter = termAt(call, 0, symbols::kInt).smallValue();
  return Owned(kTrue);
}

/// Shows the host its arguments, and gives back the last.
Owned probe(Call call) {
  if (const auto& listener = call.host.resources().probe) listener(call.arguments);
  return Owned(termAt(call, call.arguments.size() - 1));
}

}  // namespace

Hooks internalHooks() {
  return {
      {"COUNTER.set", setCounter},
      {"COUNTER.next",
       [](Call call) { return Owned(Term::small(call.host.resources().counter++)); }},
      {"COUNTER.get", [](Call call) { return Owned(Term::small(call.host.resources().counter)); }},
      {"PROBE.note", probe},
  };
}

}  // namespace kiln::builtins
