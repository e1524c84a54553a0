#include "cli/prop/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>

#include "cli/process/files.hpp"

namespace kiln::cli {
namespace {

using generate::Applied;
using generate::Language;

constexpr std::uint64_t kLargestSize = 100'000;

/// Of several with the name, the one that takes this many arguments, or else the fewest.
SymbolId findFunction(const Definition& definition, std::string_view flag, const std::string& name,
                      std::optional<std::size_t> arity = {}) {
  const generate::FunctionNames functions = generate::functionNames(definition);
  std::multimap<std::size_t, SymbolId> byRank;
  for (auto [entry, end] = functions.equal_range(name); entry != end; ++entry) {
    const std::size_t count = definition.signature()[entry->second].arguments.size();
    byRank.emplace(count == arity ? 0 : count, entry->second);
  }
  if (!byRank.empty()) {
    if (byRank.count(byRank.begin()->first) == 1) return byRank.begin()->second;
    throw UsageError(fmt::format("{}: several functions are called `{}`", flag, name));
  }
  std::vector<std::string_view> names;
  for (const auto& entry : functions) names.push_back(entry.first);
  const std::string help = suggest(name, names);
  throw UsageError(fmt::format("{}: the definition has no function `{}` with arguments{}{}", flag,
                               name, help.empty() ? "" : "; ", help));
}

/// The function whose arguments are generated.
std::optional<SymbolId> rootFunction(const Definition& definition, const PropFlags& flags) {
  if (!flags.generator.empty()) return findFunction(definition, "--generator", flags.generator);
  if (!flags.holds.empty()) return findFunction(definition, "--holds", flags.holds);
  return std::nullopt;
}

/// Those with the name that take one term of the sort.
std::vector<SymbolId> functionsOn(const Definition& definition, const std::string& name,
                                  SortId sort) {
  std::vector<SymbolId> found;
  for (const auto& [each, function] : generate::functionNames(definition)) {
    if (each != name) continue;
    const std::vector<SortId>& sorts = definition.signature()[function].arguments;
    if (sorts.size() == 1 && definition.signature().isSubsort(sort, sorts[0]))
      found.push_back(function);
  }
  return found;
}

/// An assumption that takes only some of what `$PGM` may be says which programs are meant.
std::optional<SortId> assumedSort(const Definition& definition, const PropFlags& flags) {
  const std::optional<SortId> declared = definition.variableSort("PGM");
  if (!declared || flags.assumptions.empty() || rootFunction(definition, flags)) return {};
  const std::string& name = flags.assumptions.front();
  if (!functionsOn(definition, name, *declared).empty()) return {};
  const Signature& signature = definition.signature();
  const std::vector<SortId>& sorts =
      signature[findFunction(definition, "--assume", name)].arguments;
  const bool narrows =
      sorts.size() == 1 && sorts[0] > sorts::kKItem && signature.isSubsort(sorts[0], *declared);
  return narrows ? std::optional(sorts[0]) : std::nullopt;
}

Applied findApplied(const Language& language, const PropFlags& flags, std::string_view flag,
                    const std::string& name) {
  const Signature& signature = language.definition().signature();
  const std::optional<SymbolId> root = rootFunction(language.definition(), flags);
  const bool hasProgram = !root || !flags.generator.empty();
  const std::size_t arity = hasProgram ? 1 : signature[*root].arguments.size();
  const std::vector<SymbolId> fitting =
      functionsOn(language.definition(), name, language.programSort());
  if (hasProgram && fitting.size() == 1) return {fitting.front(), false};
  const SymbolId function = findFunction(language.definition(), flag, name, arity);
  const std::vector<SortId>& sorts = signature[function].arguments;
  if (!root || sorts != signature[*root].arguments) {
    const std::string program =
        fmt::format("one {}", signature.sorts()[language.programSort()].name);
    const std::string others =
        "the arguments of `" + (hasProgram ? flags.generator : flags.holds) + "`";
    throw UsageError(fmt::format("{}: `{}` must take {}", flag, name,
                                 !root        ? program
                                 : hasProgram ? program + ", or " + others
                                              : others));
  }
  if (flags.shrinksProgram) {
    throw UsageError(fmt::format("--shrink-program leaves no arguments for `{}`", name));
  }
  return {function, true};
}

Applied findTest(const Language& language, const PropFlags& flags, std::string_view flag,
                 const std::string& name) {
  const Applied test = findApplied(language, flags, flag, name);
  if (language.definition().signature()[test.function].sort != sorts::kBool) {
    throw UsageError(fmt::format("{}: `{}` must give a Bool", flag, name));
  }
  return test;
}

std::optional<explorer::Property> compileAtom(Definition& definition, std::string flag,
                                              const std::string& text) {
  if (text.empty()) return std::nullopt;
  Sources& sources = definition.sources();
  return explorer::compileInvariant(definition, sources.whole(sources.add(std::move(flag), text)));
}

OutcomeKind outcomeNamed(const std::string& name) {
  for (const OutcomeKind kind : {OutcomeKind::Stuck, OutcomeKind::Deadlock, OutcomeKind::Failed}) {
    if (outcomeName(kind) == name) return kind;
  }
  throw UsageError(
      fmt::format("--never: expected stuck, deadlock or failed, but found `{}`", name));
}

bool isObservable(const CellLayout& layout, const std::string& name) {
  const std::optional<CellId> cell = layout.findCell(name);
  const std::optional<SlotId> slot = cell ? layout.slotOf(*cell) : std::nullopt;
  return slot && !(layout.threads && layout.threads->owns(*slot));
}

/// What to compare of two definitions whose cells differ, and that do not both print.
std::vector<std::string> commonCells(const CellLayout& ours, const CellLayout& theirs) {
  const bool bothPrint = ours.streamSlot(Stream::Output) && theirs.streamSlot(Stream::Output);
  if (bothPrint || std::ranges::equal(ours.cells, theirs.cells, {}, &Cell::name, &Cell::name))
    return {};
  std::vector<std::string> names;
  for (const Cell& cell : ours.cells) {
    if (isObservable(ours, cell.name) && isObservable(theirs, cell.name))
      names.push_back(cell.name);
  }
  if (names.empty()) throw UsageError("the two definitions have no cell in common to compare");
  return names;
}

void checkRunnable(const Language& language, const PropFlags& flags) {
  const Definition& definition = language.definition();
  const std::optional<SortId> sort = definition.variableSort("PGM");
  if (!sort) throw UsageError("the configuration has no $PGM, so only --holds can be tested");
  if (!definition.signature().isSubsort(language.programSort(), *sort)) {
    throw UsageError(fmt::format("--sort: $PGM cannot be of the sort {}", flags.sort));
  }
  for (const std::string& name : flags.observed) {
    if (!isObservable(definition.layout(), name)) {
      throw UsageError(fmt::format("--observe: there is no leaf cell <{}> outside threads", name));
    }
  }
}

/// Those in a folder, less the files that `kiln test` keeps beside programs.
std::vector<std::string> programsIn(const std::string& folder) {
  constexpr std::array kOthers = {".out", ".in", ".err", ".search", ".md", ".k"};
  std::vector<std::string> paths;
  std::error_code error;
  for (std::filesystem::recursive_directory_iterator entry(folder, error), end;
       !error && entry != end; entry.increment(error)) {
    const bool isOther = std::ranges::count(kOthers, entry->path().extension().string()) != 0;
    if (isFile(entry->path()) && !isOther) paths.push_back(entry->path());
  }
  if (error) throw UsageError(fmt::format("cannot read {}: {}", folder, error.message()));
  std::ranges::sort(paths);
  return paths;
}

void readExamples(Definition& definition, const std::string& path, SortId sort,
                  std::vector<generate::Sample>& examples) {
  const auto read = [&](const std::string& file) {
    examples.push_back({definition.parsers().parseProgram(readProgram(definition, file), sort)});
  };
  if (isFile(path)) return read(path);
  const std::size_t before = examples.size();
  for (const std::string& file : programsIn(path)) {
    try {
      read(file);
    } catch (const SourceError&) {
      // A folder of tests has programs that are meant not to parse.
    }
  }
  if (examples.size() == before) throw UsageError("--examples: no program in " + path + " parses");
}

}  // namespace

void PropFlags::declare(Flags& flags) {
  flags.group("Properties (default: --never stuck)");
  flags.texts("--never", "OUTCOME", never, "No run ends stuck, in deadlock or failed");
  flags.text("--invariant", "ATOM", invariant, "A Bool term or {pattern}, true in every state");
  flags.text("--finally", "ATOM", finally, "The same, true in every final state");
  flags.toggle("--deterministic", deterministic, "All schedules give one result");
  flags.text("--holds", "FUNCTION", holds, "This Bool function is true of all arguments");
  flags.text("--against", "X", against.name, "This definition gives the same results");
  flags.text("--against-module", "NAME", against.mainModule, "So does this main module");
  flags.texts("--against-c", "NAME=VALUE", againstVariables, "So does this value of $NAME");
  flags.text("--variant", "FUNCTION", variant, "So does the program that this function makes");
  flags.texts("--observe", "CELL", observed, "Compare this cell (default: the output, or all)");

  flags.group("Programs");
  flags.count("--programs", programs, "How many to test (default: 1000)", 1);
  flags.count("--size", size, "How large, in inner nodes of the tree (default: 20)", 1);
  flags.count("--seed", seed, "The generator's seed (default: 0)");
  flags.text("--sort", "SORT", sort, "Of the programs (default: that of $PGM)");
  flags.texts("--assume", "FUNCTION", assumptions, "Keep only those of which this is true");
  flags.text("--unless", "ATOM", unless, "Discard those that end where this is true");
  flags.texts("--examples", "PATH", examples, "Start from this program, or folder of programs");
  flags.text("--generator", "FUNCTION", generator, "Make them by applying this to random terms");
  flags.toggle("--shrink-program", shrinksProgram, "Shrink even to what the generator never makes");
  flags.text("--save", "DIR", saveFolder, "Write those that pass into this folder");

  flags.group("Runs");
  flags.count("--schedules", schedules, "How many, for a program with choices (default: 3)", 1);
  flags.toggle("--all-schedules", allSchedules, "Search them all");
  flags.text("--input", "FILE", inputPath, "The standard input of every program");
  flags.choice("--output", {"auto", "pretty", "json", "none"}, output,
               "pretty lists every rule that never fired");
  flags.toggle("--stats", stats, "Print counts, time and memory");
  program.declareOptions(flags);
  limits.declare(flags);
  flags.count("--max-states", maxStates, "Search at most N states a program (default: 2000)", 1);
}

ProgramFlags rivalFlags(const PropFlags& flags) {
  ProgramFlags rival = flags.program;
  if (!flags.against.name.empty()) {
    rival.definition.name = flags.against.name;
    rival.definition.syntaxModule.clear();
    rival.definition.mainModule.clear();
  }
  if (!flags.against.mainModule.empty()) rival.definition.mainModule = flags.against.mainModule;
  rival.variables.insert(rival.variables.end(), flags.againstVariables.begin(),
                         flags.againstVariables.end());
  return rival;
}

std::unique_ptr<Language> openLanguage(Workspace& workspace, const PropFlags& flags,
                                       const ProgramFlags& program) {
  if (program.definition.name.empty() && !workspace.isStandAlone()) {
    throw UsageError("give -d a .k or .md file, or a bundled name");
  }
  Definition& definition = workspace.load(program);
  const std::optional<std::string> input = flags.inputPath.empty() ? "" : readFile(flags.inputPath);
  if (!input) throw UsageError("cannot read " + flags.inputPath);
  const std::unique_ptr<Host> host = workspace.makeHost(
      program, {.live = false, .input = input, .sink = [](int, std::string_view) {}});
  Machine machine(definition.engine(), *host);

  generate::LanguageOptions options{readVariables(definition, machine, program)};
  if (flags.sort.empty()) {
    // The second definition takes whatever the first is given.
    if (&program == &flags.program) options.sort = assumedSort(definition, flags);
  } else {
    options.sort = definition.syntax().findSort(flags.sort);
    if (!options.sort) throw UsageError("--sort: the definition has no sort " + flags.sort);
  }
  options.depth = flags.limits.depth.value_or(options.depth);
  options.maxStates = flags.maxStates.value_or(options.maxStates);
  return std::make_unique<Language>(definition, *host, std::move(options));
}

generate::CampaignOptions campaignOptions(Language& language, const PropFlags& flags) {
  Definition& definition = language.definition();
  if (flags.size > kLargestSize)
    throw UsageError(fmt::format("--size is at most {}", kLargestSize));
  if (flags.shrinksProgram && flags.generator.empty()) {
    throw UsageError("--shrink-program needs --generator");
  }
  generate::CampaignOptions options{.seed = flags.seed.value_or(0),
                                    .isImpatient = !flags.limits.depth,
                                    .function = rootFunction(definition, flags),
                                    .functionGenerates = !flags.generator.empty(),
                                    .shrinksProgram = flags.shrinksProgram};
  options.programs = flags.programs.value_or(options.programs);
  options.size = flags.size.value_or(options.size);
  const std::vector<SortId> sorts = generate::rootSorts(language, options);
  if (!flags.examples.empty() && (options.functionGenerates || sorts.size() > 1)) {
    throw UsageError("--examples cannot be the arguments of a generator, or several arguments");
  }
  for (const std::string& path : flags.examples) {
    readExamples(definition, path, sorts.front(), options.examples);
  }
  return options;
}

generate::Requirements requirementsOf(Language& language, Language* rival, const PropFlags& flags) {
  Definition& definition = language.definition();
  generate::Requirements required{
      .unless = compileAtom(definition, "--unless", flags.unless),
      .invariant = compileAtom(definition, "--invariant", flags.invariant),
      .finally = compileAtom(definition, "--finally", flags.finally),
      .deterministic = flags.deterministic,
      .rival = rival,
      .observed = flags.observed,
      .allSchedules = flags.allSchedules};
  required.schedules = flags.schedules.value_or(required.schedules);
  for (const std::string& name : flags.assumptions) {
    required.assumptions.push_back(findTest(language, flags, "--assume", name));
  }
  for (const std::string& name : flags.never) required.never.push_back(outcomeNamed(name));
  if (!flags.holds.empty()) required.holds = findTest(language, flags, "--holds", flags.holds);
  if (!flags.variant.empty()) {
    required.variant = findApplied(language, flags, "--variant", flags.variant);
  }
  if (!required.needsRuns() && !required.holds) required.never = {OutcomeKind::Stuck};
  if (!required.needsRuns()) return required;
  if (required.holds && flags.generator.empty()) {
    throw UsageError("--holds runs no program, so it takes no other property without --generator");
  }
  checkRunnable(language, flags);
  if (rival == nullptr) return required;
  checkRunnable(*rival, flags);
  if (flags.observed.empty())
    required.observed = commonCells(definition.layout(), rival->definition().layout());
  return required;
}

}  // namespace kiln::cli
