// The slow end of a nested run (match/handover.hpp).
#include <ranges>

#include "rewriter/machine/runtime.hpp"
#include "rewriter/machine/state.hpp"

namespace kiln::runtime {

Term rejoin(Context& context, Term left, Term waiting, Term rest) {
  if (left.is(kEmptyK)) return pushLocated(context, waiting, rest);
  auto& state = static_cast<MachineState&>(context);
  if (!left.is(kAbsent)) state.unwound.emplace_back(kAbsent, left, 0);
  state.unwound.emplace_back(waiting, rest, context.origin);
  if (context.nesting != 0) return kAbsent;

  // From the outside in, so that each part is walked once.
  Term items = kEmptyK;
  for (const MachineState::Unwound& frame : std::views::reverse(state.unwound)) {
    items = append(frame.rest, items);
    if (frame.waiting.is(kAbsent)) continue;
    context.origin = frame.origin;
    items = pushLocated(context, frame.waiting, items);
  }
  state.unwound.clear();
  return items;
}

}  // namespace kiln::runtime
