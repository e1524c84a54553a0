#include "rewriter/match/handover.hpp"

#include <utility>

#include "rewriter/match/procedures.hpp"

namespace kiln {

using Kind = Expression::Kind;

Handover::Handover(Unit& unit, Entries& entries, const Control& old, Expression items)
    : unit_(unit) {
  const bool isUnchanged = items.is(Routine::append) && items.operands[0].isSameLeaf(old.top) &&
                           items.operands[1].isSameLeaf(old.rest);
  const bool isSplit = isUnchanged || items.is(Routine::push);
  markLocated(items);
  if (!isSplit && unit.sets.contains(items.heads, symbols::kSequence)) {
    values_.push_back(std::move(items));
    return;
  }
  Expression rest = isSplit ? std::move(items.operands[1]) : unit.word(kEmptyK);
  Expression top = isSplit ? std::move(items.operands[0]) : std::move(items);

  const bool isLinked = rest.is(Routine::pushLocated);
  const Expression& second = isLinked ? rest.operands[0] : rest;
  if (second.kind == Kind::Build || second.kind == Kind::Word) {
    continuation_ = entries.continuation(second.kind == Kind::Build ? second.symbol()
                                                                    : Term{second.value}.symbol());
  }
  if (continuation_ == nullptr) {
    addTop(entries, std::move(top));
    values_.push_back(std::move(rest));
    return;
  }
  std::vector<Expression> below = second.operands;
  below.push_back(isLinked ? rest.operands[1] : unit.word(kEmptyK));
  if (unit.sets.isSubset(top.heads, continuation_->heads)) {
    target_ = std::exchange(continuation_, nullptr);
    values_.push_back(std::move(top));
    topValues_ = 1;
  } else {
    addTop(entries, std::move(top));
  }
  values_.insert(values_.end(), below.begin(), below.end());
}

void Handover::addTop(Entries& entries, Expression top) {
  if (top.kind == Kind::Build) target_ = entries.unboxed(top.symbol());
  if (target_ != nullptr) {
    values_ = std::move(top.operands);
  } else {
    target_ = entries.boxed(top.heads);
    values_.push_back(std::move(top));
  }
  topValues_ = values_.size();
}

void Handover::emit(Assembler& out, std::vector<Register> results) const {
  if (continuation_ != nullptr) {
    const auto middle = results.begin() + static_cast<std::ptrdiff_t>(topValues_);
    return emitNested(out, {results.begin(), middle}, {middle, results.end()});
  }
  Instruction next{.op = topValues_ == 0 ? Op::Resume : Op::Dispatch};
  if (target_ != nullptr) next = {.op = Op::TailCall, .id = target_->id};
  next.operands = std::move(results);
  out.add(std::move(next));
}

void Handover::emitNested(Assembler& out, std::vector<Register> top,
                          std::vector<Register> below) const {
  const Register origin = out.routine(Routine::descend, {});
  if (target_ != nullptr) top.push_back(out.word(kEmptyK));
  const Register result = out.compute(
      target_ != nullptr ? Instruction{.op = Op::Call, .id = target_->id, .operands = top}
                         : Instruction{.op = Op::CallEntry, .operands = top});
  out.act(Routine::ascend, {origin});
  const Label noResult = out.label();
  out.jumpUnlessHead(result, unit_.sets.any(), continuation_->heads, noResult);
  Instruction resume{.op = Op::TailCall, .id = continuation_->id, .operands = below};
  resume.operands.insert(resume.operands.begin(), result);
  out.add(std::move(resume));

  out.mark(noResult);
  const Register rest = below.back();
  below.pop_back();
  const SymbolId symbol = continuation_->subject;
  const Register waiting =
      below.empty() ? out.word(Term::atom(symbol))
                    : out.compute({.op = Op::BuildLocated, .id = symbol, .operands = below});
  const Register items = out.routine(Routine::rejoin, {result, waiting, rest});
  const Label unwinding = out.label();
  out.jumpIfWord(items, kAbsent, unwinding);
  out.add({.op = Op::Resume, .operands = {items}});
  out.mark(unwinding);
  out.giveBack(items);
}

}  // namespace kiln
