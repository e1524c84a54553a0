// Passes the references that a rule holds from the terms that it matched to the parts that it uses.
#include <algorithm>

#include "rewriter/match/evaluator.hpp"

namespace kiln {

bool Evaluator::mayBeCounted(OccurrenceId id) const {
  const auto known = clause_.known.find(id);
  return !unit_.options.optimise || known == clause_.known.end() ||
         unit_.sets.mayBeNode(known->second);
}

void Evaluator::countUses(const Expression& expression, Uses& uses) const {
  if (expression.kind == Expression::Kind::Occurrence && mayBeCounted(expression.occurrence())) {
    ++uses[expression.occurrence()];
  }
  for (const Expression& operand : expression.operands) countUses(operand, uses);
}

void Evaluator::acquire(std::span<const OccurrenceId> roots, std::span<const Expression> values) {
  matched_ = true;
  for (const Goal& binding : clause_.bindings) out_.define(binding.local);
  const auto note = [&](const Expression& expression) {
    preload(expression);
    countUses(expression, uses_);
  };
  for (const Goal& binding : clause_.bindings) note(binding.operands[0]);
  std::ranges::for_each(values, note);

  // What lies in a slot that the rule leaves alone stays borrowed.
  std::erase_if(uses_, [&](const auto& use) {
    const auto holds = [&](OccurrenceId root) {
      return root == use.first || unit_.occurrences.isWithin(use.first, root);
    };
    return std::ranges::none_of(roots, holds) &&
           std::ranges::none_of(clause_.bindings, holds, &Goal::local);
  });
  for (const OccurrenceId root : roots) take(root);

  for (const Goal& binding : clause_.bindings) {
    const Register local = out_.load(binding.local);
    out_.move(local, value(binding.operands[0]));
    if (mayBeCounted(binding.local) && !uses_.contains(binding.local)) {
      out_.act(Routine::releaseTerm, {local});
    }
  }
}

// The rule holds a reference to the occurrence, and is to hold one to each used part of it instead.
void Evaluator::take(OccurrenceId id) {
  std::vector<OccurrenceId> inner;
  for (const auto& use : uses_) {
    if (unit_.occurrences.isWithin(use.first, id)) inner.push_back(use.first);
  }
  const bool isUsed = uses_.contains(id);
  if (!isUsed && !inner.empty() && unit_.options.optimise && takeApart(id, inner)) return;
  for (const OccurrenceId part : inner) out_.act(Routine::retainTerm, {out_.load(part)});
  if (!isUsed && mayBeCounted(id)) out_.act(Routine::releaseTerm, {out_.load(id)});
}

// When nothing else refers to a node, its children keep their counts and only its shell is freed.
bool Evaluator::takeApart(OccurrenceId id, const std::vector<OccurrenceId>& inner) {
  constexpr unsigned kMaskBits = 64;
  Occurrences& occurrences = unit_.occurrences;
  std::set<OccurrenceId> children;
  for (OccurrenceId part : inner) {
    while (occurrences[part].owner != id) part = occurrences[part].owner;
    children.insert(part);
  }
  const auto arity = clause_.arities.find(id);
  const auto isChild = [&](OccurrenceId part) {
    return occurrences[part].kind == Occurrence::Kind::Child;
  };
  const auto isEnd = [&](OccurrenceId part) {
    return occurrences[part].isView(Routine::head) || occurrences[part].isView(Routine::tail);
  };
  if (std::ranges::all_of(children, isEnd)) {
    children = {occurrences.head(id), occurrences.tail(id)};
    for (const OccurrenceId end : children) out_.load(end);
    out_.act(Routine::split, {out_.load(id)});
  } else if (arity != clause_.arities.end() && arity->second <= kMaskBits &&
             std::ranges::all_of(children, isChild)) {
    Instruction open{.op = Op::Open, .id = arity->second, .operands = {out_.load(id)}};
    for (const OccurrenceId child : children) {
      out_.load(child);
      open.word |= std::uint64_t{1} << occurrences[child].value;
    }
    out_.add(std::move(open));
  } else {
    return false;
  }
  for (const OccurrenceId child : children) take(child);
  return true;
}

}  // namespace kiln
