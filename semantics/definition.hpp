// A K definition, ready to run. Every function here wants `onLargeStack`, and throws `SourceError`
// for a fault in the text that it is given.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "rewriter/machine/machine.hpp"
#include "rewriter/term/arena.hpp"
#include "semantics/outer/load.hpp"
#include "semantics/passes/compiled.hpp"

namespace kiln {

struct PatternVariable {
  std::string name;
  SortId sort = sorts::kK;
};

/// Match it on a machine with no focus (`unfocus`), so that it sees every thread alike.
struct PatternQuery {
  Query query;
  /// The named variables, sorted by name: a match has a value for each.
  std::vector<PatternVariable> variables;
  /// What `query` was compiled from, for those who ask which slots it reads.
  std::vector<Rule> rules;
};

/// By name, without the `$`.
using VariableValues = std::map<std::string, Term>;

/// Only its const functions may be called from several threads at once.
class Definition {
 public:
  explicit Definition(const LoadOptions& options, CompileOptions compileOptions = {});
  explicit Definition(CompiledDefinition compiled, CompileOptions compileOptions = {});
  /// With code that an earlier engine compiled from the same system.
  Definition(CompiledDefinition compiled, Code code);
  Definition(const Definition&) = delete;
  Definition& operator=(const Definition&) = delete;
  ~Definition();

  Engine& engine() { return *engine_; }
  const Engine& engine() const { return *engine_; }
  const Signature& signature() const { return engine_->signature(); }
  const DefinitionTables& tables() const { return tables_; }
  const CellLayout& layout() const { return tables_.layout; }
  const Syntax& syntax() const { return tables_.syntax; }
  /// Add programs and patterns here, to get the spans that the functions below take.
  Sources& sources() { return tables_.sources; }
  const Sources& sources() const { return tables_.sources; }
  Parsers& parsers() { return parsers_; }

  /// Null for a symbol that no production declares.
  const Production* production(SymbolId symbol) const;
  const RuleInfo& stepInfo(RuleId step) const;
  /// The text that a node with this `Node::origin` came from; in no file for 0.
  Span originSpan(std::uint32_t origin) const;
  /// The declared sort of `$name`, if the configuration has it.
  std::optional<SortId> variableSort(std::string_view name) const;

  /// A program, by default of the sort of `$PGM`, with its macros expanded, its functions
  /// evaluated and its origins set. The term is pinned, and lives as long as the definition.
  Term parseProgram(Machine& machine, Span text, std::optional<SortId> sort = {});
  /// The same for the value of `-cNAME=text`: program text, or else the notation of rules.
  Term parseVariable(Machine& machine, std::string_view name, Span text);
  /// The term of a tree that has no variables, with macros expanded. It is not pinned.
  Owned build(Machine& machine, Ast tree);

  /// Sets every slot of the machine to the initial configuration, with no focus. A variable that
  /// is left out takes the `default` of its cell.
  void initialize(Machine& machine, const VariableValues& values);

  /// Cells as in the left side of a rule, or a term at the top of a `<k>`, and any `requires`.
  PatternQuery compilePattern(Span text);
  /// A query, with no variables, that matches when this Bool term is true.
  PatternQuery compileTest(Span text);

  /// The term with `alias` rules applied backwards, as K does before it prints.
  Owned foldAliases(Term term) const;

 private:
  Term defaultValue(Machine& machine, const ConfigurationVariable& variable);
  PatternQuery compileQuery(Sentence sentence);
  Query compileRules(const std::vector<Rule>& rules, Span span) const;
  Owned evaluate(Machine& machine, const Ast& tree);
  /// For the forms that only the notation of rules has.
  Owned evaluateNotation(Machine& machine, const Ast& tree);

  DefinitionTables tables_;
  std::unique_ptr<Engine> engine_;
  Parsers parsers_;
  TermArena arena_;
  std::vector<Span> origins_;
  VariableValues defaults_;  ///< Those parsed so far.
};

}  // namespace kiln
