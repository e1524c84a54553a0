#include "rewriter/match/peephole.hpp"

#include <algorithm>
#include <numeric>

namespace kiln {
namespace {

using Instructions = std::vector<Instruction>;

bool isConditional(const Instruction& instruction) {
  return instruction.op >= Op::JumpIfWord && instruction.op <= Op::JumpIfSmall;
}

bool fallsThrough(const Instruction& instruction) {
  constexpr Op kEnds[] = {Op::Jump, Op::Switch, Op::SwitchWord, Op::TailCall,
                          Op::Loop, Op::Return, Op::Dispatch,   Op::Resume};
  return std::ranges::find(kEnds, instruction.op) == std::end(kEnds);
}

template <typename Visit>
void forEachTarget(Instruction& instruction, Visit visit) {
  if (usesTarget(instruction)) visit(instruction.target);
  std::ranges::for_each(instruction.cases, visit);
}

/// Makes each jump name the last label on its way.
void followChains(Procedure& procedure) {
  Instructions& code = procedure.instructions;
  std::vector<Label> next(procedure.labels);
  std::iota(next.begin(), next.end(), 0);
  for (std::size_t index = 0; index + 1 < code.size(); ++index) {
    const Instruction& after = code[index + 1];
    if (code[index].op == Op::Mark && (after.op == Op::Jump || after.op == Op::Mark)) {
      next[code[index].target] = after.target;
    }
  }
  for (Instruction& instruction : code) {
    forEachTarget(instruction, [&](Label& target) {
      while (next[target] != target) target = next[target];
    });
  }
}

void dropUnreached(Procedure& procedure) {
  std::vector<bool> used(procedure.labels);
  for (Instruction& instruction : procedure.instructions) {
    forEachTarget(instruction, [&](Label target) { used[target] = true; });
  }
  Instructions kept;
  kept.reserve(procedure.instructions.size());
  for (Instruction& instruction : procedure.instructions) {
    const bool isReached = instruction.op == Op::Mark ? used[instruction.target]
                                                      : kept.empty() || fallsThrough(kept.back());
    if (isReached) kept.push_back(std::move(instruction));
  }
  procedure.instructions = std::move(kept);
}

void fallThrough(Procedure& procedure) {
  Instructions kept;
  kept.reserve(procedure.instructions.size());
  for (Instruction& instruction : procedure.instructions) {
    if (instruction.op == Op::Mark && !kept.empty() && kept.back().op == Op::Jump) {
      Instruction& before = kept[kept.size() > 1 ? kept.size() - 2 : 0];
      if (kept.back().target == instruction.target) {
        kept.pop_back();
      } else if (isConditional(before) && before.target == instruction.target) {
        before.negated = !before.negated;
        before.target = kept.back().target;
        kept.pop_back();
      }
    }
    kept.push_back(std::move(instruction));
  }
  procedure.instructions = std::move(kept);
}

}  // namespace

bool usesTarget(const Instruction& instruction) {
  const Op op = instruction.op;
  return isConditional(instruction) || op == Op::Jump || op == Op::SwitchWord || op == Op::Scan ||
         op == Op::Loop || op == Op::Fire || (op == Op::Routine && isTest(Routine(instruction.id)));
}

void tidyJumps(Procedure& procedure) {
  followChains(procedure);
  dropUnreached(procedure);
  fallThrough(procedure);
}

}  // namespace kiln
