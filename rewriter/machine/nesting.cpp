// The slow end of a nested run (match/handover.hpp).
#include <ranges>

#include "rewriter/machine/runtime.hpp"
#include "rewriter/machine/state.hpp"

namespace kiln::runtime {
namespace {

/// `front ~> back`. The last item of `front` gains a link, and with it the origin that the link
/// would have had: that of the item, or else of the link before it, or else the current one.
Term appendLocated(const Context& context, Term front, Term back) {
  if (front.is(kEmptyK) || back.is(kEmptyK)) return append(front, back);
  std::uint32_t origin = context.origin;
  const auto follow = [&](Term term) {
    if (term.isNode() && term.node()->origin != 0) origin = term.node()->origin;
  };
  Term* place = &front;
  for (; place->isNodeOf(symbols::kSequence); place = &place->countedNode()->children()[1]) {
    *place = Term::counted(writable(*place));
    follow(*place);
  }
  if (place->symbol() >= symbols::kFirstFree) follow(*place);
  *place = sequence::link(*place, back);
  place->countedNode()->origin = origin;
  return front;
}

}  // namespace

Term rejoin(Context& context, Term left, Term waiting, Term rest) {
  if (left.is(kEmptyK)) return pushLocated(context, waiting, rest);
  auto& state = static_cast<MachineState&>(context);
  if (!left.is(kAbsent)) {
    const bool isLinked = left.isNodeOf(symbols::kSequence);
    state.unwound.emplace_back(kAbsent, left, isLinked ? left.node()->origin : context.origin);
  }
  state.unwound.emplace_back(waiting, rest, context.origin);
  if (context.nesting != 0) return kAbsent;

  // From the outside in, so that each part is walked once.
  Term items = kEmptyK;
  for (const MachineState::Unwound& frame : std::views::reverse(state.unwound)) {
    context.origin = frame.origin;
    items = appendLocated(context, frame.rest, items);
    if (!frame.waiting.is(kAbsent)) items = pushLocated(context, frame.waiting, items);
  }
  state.unwound.clear();
  return items;
}

}  // namespace kiln::runtime
