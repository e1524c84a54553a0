// Collects the instructions of one procedure, and gives out its registers and labels.
#pragma once

#include <map>
#include <set>

#include "rewriter/match/unit.hpp"

namespace kiln {

class Assembler {
 public:
  /// The occurrences whose registers are set.
  using Loaded = std::set<OccurrenceId>;

  Assembler(Unit& unit, SymbolId subject, std::uint32_t parameters);

  /// A register that lasts as long as the procedure.
  Register reserve() { return lasting_++; }
  /// A register that lasts until `forgetTemporaries`.
  Register temporary();
  void forgetTemporaries() { temporaries_ = 0; }
  Label label() { return procedure_.labels++; }

  /// The register of an occurrence, with the instructions that set it if it is not yet loaded.
  Register load(OccurrenceId id);
  /// The register of a local, which the caller is about to set.
  Register define(OccurrenceId id);
  Loaded loaded;

  void add(Instruction instruction) { procedure_.instructions.push_back(std::move(instruction)); }
  /// Adds an instruction whose result goes to a new temporary.
  Register compute(Instruction instruction);
  Register word(Term term) { return compute({.op = Op::Word, .word = term.bits}); }
  void setWord(Register to, Term term) { add({.op = Op::Word, .result = to, .word = term.bits}); }
  void move(Register to, Register from);
  Register routine(Routine which, std::vector<Register> operands);
  void act(Routine which, std::vector<Register> operands);
  void jumpUnless(Routine test, std::vector<Register> operands, Label target);
  Register service(Service which, std::uint32_t subject, std::vector<Register> operands);
  void giveBack(Register value) { add({.op = Op::Return, .operands = {value}}); }

  void mark(Label place) { add({.op = Op::Mark, .target = place}); }
  void jump(Label target) { add({.op = Op::Jump, .target = target}); }
  void jumpIfWord(Register subject, Term term, Label target);
  void jumpUnlessWord(Register subject, Term term, Label target);
  /// Goes to the label of the set that holds the subject's head.
  void branchByHead(Register subject, std::vector<std::pair<SetId, Label>> cases);
  /// The cases are sorted.
  void branchByWord(Register subject, const std::vector<std::pair<std::uint64_t, Label>>& cases,
                    Label otherwise);
  /// Falls through if the subject, whose head is one of `possible`, has one of `wanted`.
  void jumpUnlessHead(Register subject, SetId possible, SetId wanted, Label target);

  Procedure finish() &&;

 private:
  /// Temporaries are numbered from here until the number of lasting registers is known.
  static constexpr Register kFirstTemporary = 1U << 30;

  Register registerOf(OccurrenceId id);
  void addHeadTests(std::vector<Instruction>& tests, SymbolId head, Register subject, Label target);

  Unit& unit_;
  Procedure procedure_;
  std::map<OccurrenceId, Register> registers_;
  Register lasting_;
  Register temporaries_ = 0;
  Register mostTemporaries_ = 0;
};

}  // namespace kiln
