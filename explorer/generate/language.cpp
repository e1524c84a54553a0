#include "explorer/generate/language.hpp"

#include <algorithm>

#include "configurations/heap.hpp"
#include "explorer/generate/shapes.hpp"
#include "explorer/generate/walker.hpp"
#include "explorer/search/exploration.hpp"
#include "explorer/search/search.hpp"
#include "rewriter/machine/context.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/allowance.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/passes/symbols.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::generate {
namespace {

/// A loop that squares a number or doubles a string would fill the memory within the depth.
constexpr std::size_t kLargestValue = 1 << 16;
/// Where each step is watched, it may cost the square of their number.
constexpr std::size_t kMostThreads = 32;
/// How many equations may fire, and nodes be visited, for each step that a run is allowed.
constexpr std::uint64_t kRulesPerStep = 100;
constexpr std::uint64_t kBeyondReach = std::uint64_t{1} << 50;
constexpr std::uint64_t kStepsPerState = 200;
constexpr std::uint64_t kVisitsPerState = 1'000;

ScopedAllowance allow(std::uint64_t visits) {
  return ScopedAllowance({.blobBytes = kLargestValue, .visits = visits});
}

/// A copy that outlives the search that pinned the term.
Owned detached(const Signature& signature, Term term) {
  checkStack();
  if (!term.isNode()) return Owned(term);
  if (isBlob(term)) return makeBlob(term.symbol(), blobBytes(term));
  Row parts;
  for (const Term part : partsOf(signature, term)) parts.push_back(detached(signature, part));
  return withParts(signature, term, std::vector<Term>(parts.begin(), parts.end()));
}

}  // namespace

FunctionNames functionNames(const Definition& definition) {
  FunctionNames functions;
  for (SymbolId symbol = 0; symbol < definition.tables().productionOfSymbol.size(); ++symbol) {
    const Production* production = definition.production(symbol);
    if (production == nullptr || !production->attributes.has("function")) continue;
    const auto name =
        std::ranges::find(production->items, ItemKind::Terminal, &ProductionItem::kind);
    if (production->argumentSorts().empty() || name == production->items.end()) continue;
    functions.emplace(name->text.substr(0, name->text.find('(', 1)), symbol);
  }
  return functions;
}

void rethrowIfInterrupted() {
  if (runtime::isInterrupted()) throw;
}

Language::Language(Definition& definition, const Host& host, LanguageOptions options)
    : options_(std::move(options)),
      programSort_(options_.sort.value_or(likelyProgramSort(definition))),
      offersChoices_(mayOfferChoices(definition.layout(), definition.engine())),
      scratch_(definition),
      coverage_(definition),
      judge_(definition.layout(), definition.engine()),
      host_(host.options()),
      listener_(host_, [this](std::int64_t rule, std::span<const Term>) { noteRule(rule); }),
      plain_(definition.engine(), host_),
      probedEngine_(withProbes(definition)),
      probed_(probedEngine_, host_) {
  host_.reflection = host.reflection;
}

std::uint64_t Language::depthLimit() const {
  return std::min(options_.depth, hurriedDepth_.value_or(kBeyondReach));
}

std::uint64_t Language::fuelLimit() const {
  const std::uint64_t full = std::clamp(options_.depth, LanguageOptions().depth, kBeyondReach);
  return kRulesPerStep * std::min(full, hurriedDepth_.value_or(full));
}

void Language::noteRule(std::uint32_t rule) {
  if (fuel_ == 0) throw LimitError("a function does not return");
  --fuel_;
  coverage_.note(rule);
}

/// As `kiln run` would read it, if it could.
Ast Language::parse(std::string text) {
  const SortId declared = definition().variableSort("PGM").value_or(programSort_);
  const bool runs = definition().signature().isSubsort(programSort_, declared);
  return scratch_.parse(std::move(text), runs ? declared : programSort_);
}

Owned Language::unexpanded(const Ast& tree) const {
  checkStack();
  const Definition& language = definition();
  if (tree.kind == AstKind::Token) {
    const Pattern literal = literalOf(language.sources(), language.signature(), tree);
    return makeLiteral(literal.symbol, literal.text);
  }
  Row children;
  for (const Ast& child : tree.children) children.push_back(unexpanded(child));
  return construct(language.signature(), language.tables().symbolOfProduction[tree.production],
                   std::vector<Term>(children.begin(), children.end()));
}

std::string Language::print(const Ast& tree) const {
  return printTerm(definition(), unexpanded(tree), PrintStyle::Program);
}

std::string Language::textOf(Term program) const {
  if (program.symbol() == symbols::kString) return std::string(blobBytes(program));
  return printTerm(definition(), program, PrintStyle::Program);
}

std::string Language::show(const EvaluationError& error) const {
  if (error.call->is(kAbsent)) return error.what();
  return printBrief(definition(), error.call) + ": " + error.what();
}

Owned Language::call(SymbolId function, const Row& arguments) {
  const ScopedAllowance limit = allow(fuelLimit());
  fuel_ = fuelLimit();
  probed_.forgetMemos();
  Owned value = probed_.apply(function, std::vector<Term>(arguments.begin(), arguments.end()));
  noteEffort(0);
  return value;
}

void Language::noteEffort(std::uint64_t steps) {
  const std::uint64_t spent = fuelLimit() - std::min(fuel_, allowance.visits);
  longestRun_ = std::max({longestRun_, steps, spent / kRulesPerStep});
}

Owned Language::callUnobserved(SymbolId function, const Row& arguments) {
  plain_.forgetMemos();
  return plain_.apply(function, std::vector<Term>(arguments.begin(), arguments.end()));
}

void Language::load(std::span<const Term> slots) {
  for (SlotId slot = 0; slot < slots.size(); ++slot) plain_.setSlot(slot, Owned(slots[slot]));
}

bool Language::holds(const explorer::Property& property, std::span<const Term> slots) {
  load(slots);
  explorer::Valuation truth = 0;
  for (std::size_t atom = 0; atom < property.atoms.size(); ++atom) {
    plain_.forEachMatch(property.atoms[atom].query, [&](const Match&) {
      truth |= explorer::Valuation{1} << atom;
      return false;
    });
  }
  return property.formula.holdsIn(truth);
}

void Language::start(Machine& machine, Term program) {
  fuel_ = fuelLimit();
  plain_.forgetMemos();
  probed_.forgetMemos();
  machine.setNextName(0);
  VariableValues values = options_.variables;
  values["PGM"] = program;
  definition().initialize(machine, values);
}

/// These return whether no step is left.
bool Language::takeSteps(const RunOptions& options, Ending& ending) {
  const CellLayout& layout = definition().layout();
  if (options.walks) {
    Walker walker(layout, probed_, options.seed.value_or(0));
    const bool over = stepSingly([&] { return walker.step(); }, options, ending);
    ending.hadChoice = walker.hadChoice();
    return over;
  }
  Scheduler scheduler(layout, probed_, {.seed = options.seed});
  if (options.observe || options.collectsEagerly) {
    return stepSingly([&] { return scheduler.step(); }, options, ending);
  }
  const bool over = scheduler.run(depthLimit());
  ending.steps = scheduler.steps();
  return over;
}

bool Language::stepSingly(const std::function<std::optional<ScheduledStep>()>& step,
                          const RunOptions& options, Ending& ending) {
  const CellLayout& layout = definition().layout();
  for (Moment moment; ending.steps <= depthLimit(); ++ending.steps) {
    if (runtime::isInterrupted()) runtime::abandon();
    unfocus(layout, probed_);
    if (options.collectsEagerly) collectHeaps(layout, probed_);
    moment.slots = probed_.slots();
    if (options.observe && !options.observe(moment)) return false;
    if (threadIds(layout, moment.slots).size() > kMostThreads) return false;
    const std::optional<ScheduledStep> taken = step();
    if (!taken) return true;
    moment = {.rule = &definition().stepInfo(taken->rule), .thread = taken->thread};
  }
  return false;
}

Ending Language::run(Term program, const RunOptions& options) {
  const ScopedAllowance limit = allow(fuelLimit());
  const CellLayout& layout = definition().layout();
  Ending ending;
  std::optional<std::uint64_t> fuelAtStart;
  try {
    start(probed_, program);
    fuelAtStart = fuel_;
    const bool over = takeSteps(options, ending);
    unfocus(layout, probed_);
    explorer::saveRow(probed_, ending.slots);
    ending.hadThreads = layout.threads && probed_.slot(layout.threads->nextId).smallValue() > 1;
    load(probed_.slots());
    if (over) ending.outcome = judge_.judge(plain_);
  } catch (const EvaluationError& error) {
    ending.error = error;
    if (fuelAtStart && ending.steps == 0) ending.steps = *fuelAtStart - fuel_;
  } catch (const LimitError&) {
    rethrowIfInterrupted();
  }
  noteEffort(ending.steps);
  ending.rulesFired = fuelLimit() - fuel_;
  return ending;
}

/// A loop that never ends takes thousands of steps between two states, so steps are bounded too.
explorer::ExploreOptions Language::exploreOptions(std::uint64_t steps,
                                                  const explorer::Exploration*& running) const {
  const std::uint64_t states = std::min(options_.maxStates, kBeyondReach) + steps;
  return {.maxStates = states, .onProgress = [states, &running](explorer::Progress) {
            if (running != nullptr && running->effort().steps > kStepsPerState * states) {
              throw LimitError("the search takes too many steps");
            }
          }};
}

std::optional<std::vector<Ending>> Language::search(Term program, std::uint64_t steps) {
  const ScopedAllowance limit =
      allow(fuelLimit() + kVisitsPerState * std::min(options_.maxStates, kBeyondReach));
  try {
    start(plain_, program);
    const explorer::Exploration* running = nullptr;
    explorer::Search search({definition(), plain_, host_},
                            {.explore = exploreOptions(steps, running)});
    running = &search.exploration();
    search.run();
    const Signature& signature = definition().signature();
    std::vector<Ending> endings;
    for (const explorer::Finding& finding : search.finalStates()) {
      Ending& ending = endings.emplace_back(Ending{.outcome = finding.outcome});
      for (const Term value : finding.slots) ending.slots.push_back(detached(signature, value));
      for (UnfinishedThread& thread : ending.outcome->unfinished) {
        thread.computation = detached(signature, thread.computation);
      }
    }
    if (search.fault()) {
      endings.push_back({.error = EvaluationError(search.witness(*search.fault()).error->what())});
    }
    return endings;
  } catch (const EvaluationError& error) {
    return std::vector<Ending>{{.error = EvaluationError(error.what())}};
  } catch (const LimitError&) {
    rethrowIfInterrupted();
    return std::nullopt;
  }
}

std::optional<bool> Language::check(Term program, const explorer::Property& invariant,
                                    std::uint64_t steps) {
  const ScopedAllowance limit =
      allow(fuelLimit() + kVisitsPerState * std::min(options_.maxStates, kBeyondReach));
  try {
    start(plain_, program);
    const explorer::Exploration* running = nullptr;
    explorer::Check check({definition(), plain_, host_},
                          {exploreOptions(steps, running), invariant, true});
    running = &check.exploration();
    check.run();
    if (check.holds()) return true;
    if (check.isRefuted() && check.counterexample().violation == explorer::Violation::Invariant) {
      return false;
    }
  } catch (const LimitError&) {
    rethrowIfInterrupted();
  }
  return std::nullopt;
}

}  // namespace kiln::generate
