#include "rewriter/match/assembler.hpp"

#include <algorithm>

#include "rewriter/match/peephole.hpp"

namespace kiln {
namespace {

/// Up to this many comparisons in a row cost less than a jump through a table.
constexpr std::size_t kMaxComparisons = 4;

}  // namespace

Assembler::Assembler(Unit& unit, SymbolId subject, std::uint32_t parameters)
    : unit_(unit), procedure_{subject, parameters}, lasting_(parameters) {}

Register Assembler::temporary() {
  mostTemporaries_ = std::max(mostTemporaries_, temporaries_ + 1);
  return kFirstTemporary + temporaries_++;
}

Register Assembler::registerOf(OccurrenceId id) {
  const auto [entry, added] = registers_.try_emplace(id, lasting_);
  if (added) ++lasting_;
  return entry->second;
}

Register Assembler::define(OccurrenceId id) {
  loaded.insert(id);
  return registerOf(id);
}

Register Assembler::load(OccurrenceId id) {
  const Occurrence way = unit_.occurrences[id];
  if (way.kind == Occurrence::Kind::Argument) return way.value;
  if (loaded.contains(id)) return registerOf(id);
  Instruction instruction{.id = static_cast<std::uint32_t>(way.value)};
  for (const OccurrenceId operand : way.operands) {
    if (operand != OccurrenceId::None) instruction.operands.push_back(load(operand));
  }
  instruction.result = define(id);
  if (way.kind == Occurrence::Kind::Word) {
    setWord(instruction.result, {way.value});
  } else {
    instruction.op = way.kind == Occurrence::Kind::Slot    ? Op::LoadSlot
                     : way.kind == Occurrence::Kind::Child ? Op::Child
                                                           : Op::Routine;
    add(std::move(instruction));
  }
  return registerOf(id);
}

Register Assembler::compute(Instruction instruction) {
  const Register result = instruction.result = temporary();
  add(std::move(instruction));
  return result;
}

void Assembler::move(Register to, Register from) {
  if (to != from) add({.op = Op::Move, .result = to, .operands = {from}});
}

Register Assembler::routine(Routine which, std::vector<Register> operands) {
  return compute({.op = Op::Routine,
                  .id = static_cast<std::uint32_t>(which),
                  .operands = std::move(operands)});
}

void Assembler::act(Routine which, std::vector<Register> operands) {
  jumpUnless(which, std::move(operands), 0);
}

void Assembler::jumpUnless(Routine test, std::vector<Register> operands, Label target) {
  add({.op = Op::Routine,
       .id = static_cast<std::uint32_t>(test),
       .target = target,
       .operands = std::move(operands)});
}

Register Assembler::service(Service which, std::uint32_t subject, std::vector<Register> operands) {
  return compute({.op = Op::Service,
                  .id = subject,
                  .word = static_cast<std::uint64_t>(which),
                  .operands = std::move(operands)});
}

void Assembler::jumpIfWord(Register subject, Term term, Label target) {
  add({.op = Op::JumpIfWord, .target = target, .word = term.bits, .operands = {subject}});
}

void Assembler::jumpUnlessWord(Register subject, Term term, Label target) {
  jumpIfWord(subject, term, target);
  procedure_.instructions.back().negated = true;
}

void Assembler::addHeadTests(std::vector<Instruction>& tests, SymbolId head, Register subject,
                             Label target) {
  const auto addTest = [&](Op op, std::uint64_t word = 0) {
    tests.push_back({.op = op, .id = head, .target = target, .word = word, .operands = {subject}});
  };
  const SymbolKind kind = unit_.signature[head].kind;
  const bool mayBeNode = unit_.sets.mayBeNode(unit_.sets.of(head));
  if (head == symbols::kInt) addTest(Op::JumpIfSmall);
  if (mayBeNode) addTest(Op::JumpIfNode);
  if (head == symbols::kBool || kind == SymbolKind::Token || kind == SymbolKind::Name) {
    addTest(Op::JumpIfAtom);
  } else if (!mayBeNode || (head >= symbols::kMap && head <= symbols::kList)) {
    addTest(Op::JumpIfWord, Term::atom(head).bits);
  }
}

void Assembler::branchByHead(Register subject, std::vector<std::pair<SetId, Label>> cases) {
  const SymbolSets& sets = unit_.sets;
  // A head that the sorts rule out takes the default, where no node is taken apart.
  const auto weight = [&](const std::pair<SetId, Label>& one) {
    return sets.size(one.first) + (sets.contains(one.first, symbols::kAbsent) ? 3 : 0);
  };
  const auto largest = std::ranges::max_element(cases, {}, weight);
  const Label otherwise = largest->second;
  cases.erase(largest);

  std::vector<Instruction> tests;
  for (const auto& [heads, target] : cases) {
    for (const SymbolId head : sets.members(heads)) {
      if (tests.size() <= kMaxComparisons) addHeadTests(tests, head, subject, target);
    }
  }
  if (tests.size() <= kMaxComparisons) {
    for (Instruction& test : tests) add(std::move(test));
    return jump(otherwise);
  }

  Instruction instruction{.op = Op::Switch, .operands = {subject}, .cases = {otherwise}};
  std::vector<SetId> key;
  for (const auto& [heads, target] : cases) {
    key.push_back(heads);
    instruction.cases.push_back(target);
  }
  const auto [entry, added] = unit_.symbolTableIds.try_emplace(key, unit_.code.symbolTables.size());
  if (added) {
    auto& table = unit_.code.symbolTables.emplace_back(unit_.signature.symbols().size());
    for (std::size_t index = 0; index < key.size(); ++index) {
      for (const SymbolId head : sets.members(key[index])) table[head] = index + 1;
    }
  }
  instruction.id = entry->second;
  add(std::move(instruction));
}

void Assembler::branchByWord(Register subject,
                             const std::vector<std::pair<std::uint64_t, Label>>& cases,
                             Label otherwise) {
  if (cases.size() <= kMaxComparisons) {
    for (const auto& [bits, target] : cases) jumpIfWord(subject, {bits}, target);
    return jump(otherwise);
  }
  Instruction instruction{.op = Op::SwitchWord,
                          .id = static_cast<std::uint32_t>(unit_.code.wordTables.size()),
                          .target = otherwise,
                          .operands = {subject}};
  auto& table = unit_.code.wordTables.emplace_back();
  for (const auto& [bits, target] : cases) {
    table.push_back(bits);
    instruction.cases.push_back(target);
  }
  add(std::move(instruction));
}

void Assembler::jumpUnlessHead(Register subject, SetId possible, SetId wanted, Label target) {
  if (unit_.sets.isSubset(possible, wanted)) return;
  const Label passed = label();
  branchByHead(subject, {{unit_.sets.subtract(possible, wanted), target},
                         {unit_.sets.intersect(possible, wanted), passed}});
  mark(passed);
}

Procedure Assembler::finish() && {
  const auto renumber = [&](Register& reg) {
    if (reg >= kFirstTemporary) reg += lasting_ - kFirstTemporary;
  };
  for (Instruction& instruction : procedure_.instructions) {
    renumber(instruction.result);
    std::ranges::for_each(instruction.operands, renumber);
  }
  procedure_.registers = lasting_ + mostTemporaries_;
  if (unit_.options.optimise) tidyJumps(procedure_);
  return std::move(procedure_);
}

}  // namespace kiln
