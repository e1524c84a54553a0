#include "semantics/definition.hpp"

#include <algorithm>
#include <array>

#include "rewriter/match/code.hpp"
#include "rewriter/system/build.hpp"
#include "semantics/passes/aliases.hpp"
#include "semantics/passes/compile.hpp"
#include "semantics/passes/lowering.hpp"
#include "semantics/passes/macros.hpp"
#include "semantics/passes/normalizers.hpp"
#include "semantics/passes/rules.hpp"
#include "semantics/passes/symbols.hpp"
#include "semantics/passes/trees.hpp"

namespace kiln {
namespace {

std::unique_ptr<Engine> makeEngine(const DefinitionTables& tables, System system,
                                   CompileOptions options) {
  try {
    return std::make_unique<Engine>(std::move(system), options);
  } catch (const RuleError& error) {
    failAtRule(tables, error);
  }
}

/// The value where it stands in the file or, if it has escapes, as a text of its own.
Span valueSpan(Sources& sources, const Attribute& attribute) {
  const std::size_t offset = sources.text(attribute.span).rfind('"' + attribute.value + '"');
  if (offset == std::string_view::npos)
    return sources.whole(sources.add(attribute.key, attribute.value));
  const auto begin = static_cast<std::uint32_t>(attribute.span.begin + offset + 1);
  return {attribute.span.file, begin, static_cast<std::uint32_t>(begin + attribute.value.size())};
}

/// Those whose programs may be the value of `$NAME`. A cell's `parser="NAME, MODULE; ..."` goes
/// first.
std::vector<ModuleId> modulesOfVariable(const DefinitionTables& tables, std::string_view name) {
  std::vector<ModuleId> modules;
  const std::string key = ";" + std::string(name) + ",";
  for (const Ast& cell : tables.cellDeclarations) {
    std::string parsers = ";" + std::string(cell.attributes.value("parser")) + ";";
    std::erase(parsers, ' ');
    const std::size_t entry = parsers.find(key);
    if (entry == std::string::npos) continue;
    const std::size_t begin = entry + key.size();
    const std::string module = parsers.substr(begin, parsers.find(';', begin) - begin);
    if (const auto id = tables.syntax.findModule(module)) modules.push_back(*id);
  }
  modules.insert(modules.end(), {tables.syntax.syntaxModule, tables.syntax.mainModule});
  return modules;
}

}  // namespace

Definition::Definition(const LoadOptions& options, CompileOptions compileOptions)
    : Definition(compileDefinition(parseDefinition(options)), compileOptions) {}

Definition::Definition(CompiledDefinition compiled, CompileOptions compileOptions)
    : tables_(std::move(compiled.tables)),
      engine_(makeEngine(tables_, std::move(compiled.system), compileOptions)),
      parsers_(tables_.syntax, tables_.sources),
      origins_(1) {}

Definition::Definition(CompiledDefinition compiled, Code code)
    : tables_(std::move(compiled.tables)),
      engine_(std::make_unique<Engine>(std::move(compiled.system), std::move(code))),
      parsers_(tables_.syntax, tables_.sources),
      origins_(1) {}

Definition::~Definition() = default;

const Production* Definition::production(SymbolId symbol) const {
  const ProductionId id = tables_.productionOfSymbol[symbol];
  return id == kNoProduction ? nullptr : &syntax().productions[id];
}

const RuleInfo& Definition::stepInfo(RuleId step) const {
  return tables_.rules[engine_->system().steps[step].source];
}

Span Definition::originSpan(std::uint32_t origin) const {
  return origin < origins_.size() ? origins_[origin] : Span();
}

std::optional<SortId> Definition::variableSort(std::string_view name) const {
  const auto found = std::ranges::find(tables_.variables, name, &ConfigurationVariable::name);
  return found == tables_.variables.end() ? std::nullopt : std::optional(found->sort);
}

Term Definition::parseProgram(Machine& machine, Span text, std::optional<SortId> sort) {
  if (!sort) sort = variableSort("PGM");
  return arena_.pin(build(machine, parsers_.parseProgram(text, sort.value_or(sorts::kK))));
}

Term Definition::parseVariable(Machine& machine, std::string_view name, Span text) {
  const std::optional<SortId> sort = variableSort(name);
  if (!sort) {
    std::vector<std::string_view> names;
    for (const ConfigurationVariable& variable : tables_.variables) names.push_back(variable.name);
    fail(sources(), text, "the configuration has no variable `$" + std::string(name) + "`",
         suggest(name, names));
  }
  const auto parse = [&] {
    for (const ModuleId module : modulesOfVariable(tables_, name)) {
      try {
        return parsers_.parseProgram(text, *sort, module);
      } catch (const SourceError&) {
        // The next grammar may read it; the last one tells what is wrong.
      }
    }
    return parsers_.parseTerm(text, *sort);
  };
  return arena_.pin(build(machine, parse()));
}

Owned Definition::build(Machine& machine, Ast tree) {
  MacroExpander(tables_, signature()).expand(tree);
  return evaluate(machine, tree);
}

Owned Definition::evaluate(Machine& machine, const Ast& tree) {
  checkStack();
  if (tree.kind == AstKind::Token) {
    const Pattern literal = literalOf(sources(), signature(), tree);
    return makeLiteral(literal.symbol, literal.text);
  }
  if (tree.kind == AstKind::Variable) fail(sources(), tree.span, "a value cannot hold a variable");
  const SymbolId symbol =
      tree.kind == AstKind::Apply ? tables_.symbolOfProduction[tree.production] : symbols::kAbsent;
  // The conditional must not evaluate both of its branches.
  if (symbol == symbols::kAbsent || signature()[symbol].hook == "KEQUAL.ite")
    return evaluateNotation(machine, tree);

  std::vector<Owned> arguments;
  for (const Ast& child : tree.children) arguments.push_back(evaluate(machine, child));
  origins_.push_back(tree.span);
  Owned term = machine.apply(symbol, std::vector<Term>(arguments.begin(), arguments.end()),
                             static_cast<std::uint32_t>(origins_.size() - 1));
  const auto normalizer = normalizerOf(tables_, symbol);
  return normalizer ? machine.apply(*normalizer, std::array{term.get()}) : term;
}

Owned Definition::evaluateNotation(Machine& machine, const Ast& tree) {
  const Vocabulary words(tables_, signature());
  RuleLowering lowering(words, nullptr, Purpose::Observation);
  Pattern value = lowering.lower(tree, Side::Right);
  lowering.draft.rule.results.push_back(std::move(value));
  Owned result;
  machine.forEachMatch(compileRules({lowering.draft.rule}, tree.span), [&](const Match& match) {
    result = Owned(match.values[0]);
    return false;
  });
  if (result->is(kAbsent)) fail(sources(), tree.span, "this term has no value");
  return result;
}

Term Definition::defaultValue(Machine& machine, const ConfigurationVariable& variable) {
  if (const auto known = defaults_.find(variable.name); known != defaults_.end())
    return known->second;
  const auto isVariable = [&](const Ast& node) {
    return node.kind == AstKind::Variable && node.text == "$" + variable.name;
  };
  for (const Ast& cell : tables_.cellDeclarations) {
    const Attribute* given = cell.attributes.find("default");
    if (given == nullptr || findNode(cell, isVariable) == nullptr) continue;
    return defaults_[variable.name] =
               parseVariable(machine, variable.name, valueSpan(sources(), *given));
  }
  fail(sources(), variable.span, "`$" + variable.name + "` has no value",
       "give it one with -c" + variable.name + "=VALUE, or give its cell default=\"VALUE\"");
}

void Definition::initialize(Machine& machine, const VariableValues& values) {
  std::vector<Term> variables;
  for (const ConfigurationVariable& variable : tables_.variables) {
    const auto given = values.find(variable.name);
    const Term value = given == values.end() ? defaultValue(machine, variable) : given->second;
    if (!signature().hasSort(value, variable.sort)) {
      fail(sources(), variable.span, "the value of `$" + variable.name + "` is not of its sort");
    }
    variables.push_back(value);
  }
  const Rule& initial = tables_.initialSlots;
  std::vector<Owned> fresh;
  for (const Binding& binding : initial.bindings) {
    fresh.push_back(machine.evaluate(binding.value, variables));
    variables.resize(std::max<std::size_t>(variables.size(), binding.variable + 1), kAbsent);
    variables[binding.variable] = fresh.back();
  }
  std::vector<Owned> slots;
  for (const Pattern& slot : initial.results) slots.push_back(machine.evaluate(slot, variables));
  for (SlotId slot = 0; slot < slots.size(); ++slot) machine.setSlot(slot, std::move(slots[slot]));
}

PatternQuery Definition::compilePattern(Span text) {
  return compileQuery(parsers_.parseSentence(text));
}

PatternQuery Definition::compileTest(Span text) {
  return compileQuery({.body = cellsTree({}, text),
                       .condition = parsers_.parseTerm(text, sorts::kBool),
                       .span = text});
}

PatternQuery Definition::compileQuery(Sentence sentence) {
  const Span span = sentence.span;
  LoweredQuery lowered = lowerQuery(Vocabulary(tables_, signature()), std::move(sentence));
  PatternQuery pattern{.query = compileRules(lowered.rules, span),
                       .rules = std::move(lowered.rules)};
  for (const Ast& variable : lowered.variables)
    pattern.variables.push_back({variable.text, variable.sort});
  return pattern;
}

Query Definition::compileRules(const std::vector<Rule>& rules, Span span) const {
  try {
    return engine_->compileQuery(rules);
  } catch (const RuleError& error) {
    fail(sources(), span, error.what());
  }
}

Owned Definition::foldAliases(Term term) const {
  return kiln::foldAliases(tables_, signature(), term);
}

}  // namespace kiln
