#include "semantics/grammar/parsers.hpp"

#include <algorithm>

#include "semantics/grammar/faulty_text.hpp"
#include "semantics/grammar/locations.hpp"
#include "semantics/grammar/program_hints.hpp"
#include "semantics/grammar/syntax_error.hpp"
#include "semantics/sorts/resolve.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

/// A longer text is not parsed again for the sake of advice.
constexpr std::size_t kLongestRuleRetried = 2'000;
constexpr std::size_t kLongestProgramRetried = 50'000;

struct Parser {
  Parser(const Syntax& syntax, Grammar& grammar, DialectOptions options)
      : dialect(syntax, grammar, options) {}

  Dialect dialect;
  Lexer lexer{dialect};
};

/// Finished items that are reached in more than one way: for each rule and length the first, and
/// of those the shortest few.
std::vector<ItemId> smallAmbiguities(const Forest& forest, const Grammar& grammar) {
  constexpr std::size_t kSamples = 40;
  std::map<std::pair<std::uint32_t, SlotId>, ItemId> byLength;
  for (ItemId id = 0; id < forest.items.size(); ++id) {
    const Forest::Item& item = forest.items[id];
    if (!grammar.slots[item.slot].atEnd() || forest.links[item.firstLink].next == kNone) continue;
    byLength.try_emplace({item.end - item.origin, item.slot}, id);
  }
  std::vector<ItemId> samples;
  for (const auto& [key, id] : byLength) {
    if (samples.size() < kSamples) samples.push_back(id);
  }
  return samples;
}

/// Where a text has too many readings to weigh, a small part usually shows what is wrong.
void blameSmallAmbiguity(const Forest& forest, const Dialect& dialect, const Sources& sources) {
  for (const ItemId sample : smallAmbiguities(forest, dialect.grammar())) {
    try {
      const std::optional<Readings> readings = readForest(forest, sample, dialect, sources);
      if (!readings) return;
      resolveTerm(*readings, dialect, sources);
    } catch (const AmbiguityError&) {
      throw;
    } catch (const SourceError&) {
      // Any other fault shows only that no good reading of the whole has this part.
      continue;
    }
  }
}

bool mayUseOldSpellings(std::string_view text) {
  return text.find('.') != text.npos || text.find("when") != text.npos;
}

}  // namespace

struct Parsers::State {
  const Syntax& syntax;
  const Sources& sources;
  std::unique_ptr<Grammar> programGrammar;
  std::unique_ptr<Grammar> ruleGrammar;
  std::map<std::pair<bool, DialectOptions>, Parser> parsers;

  Parser& parser(bool forPrograms, DialectOptions options) {
    std::unique_ptr<Grammar>& grammar = forPrograms ? programGrammar : ruleGrammar;
    if (!grammar) grammar = (forPrograms ? makeProgramGrammar : makeRuleGrammar)(syntax, sources);
    return parsers.try_emplace({forPrograms, options}, syntax, *grammar, options).first->second;
  }

  /// Nothing, with `fault` set, if the text is not of the grammar.
  std::optional<Readings> read(Parser& with, Span text, SortId start, Diagnostic& fault) {
    Chart chart(with.dialect, with.lexer);
    const Chart::Outcome outcome = chart.parse(sources.code(text), text, start);
    const Forest& forest = chart.forest();
    if (outcome == Chart::Outcome::Parsed) {
      if (auto readings = readForest(forest, forest.root, with.dialect, sources)) return readings;
    }
    if (outcome == Chart::Outcome::Stuck) {
      fault = explainSyntaxError(chart, with.dialect, sources, text);
      return std::nullopt;
    }
    blameSmallAmbiguity(forest, with.dialect, sources);
    fail(sources, forest.tokens.back(),
         "syntax error: the text up to here can be read in too many ways",
         "add brackets, or give the grammar's operators priorities and associativity");
  }

  template <typename Resolve>
  auto parseRuleText(Span text, SortId start, DialectOptions options, Resolve resolve) {
    Parser& with = parser(false, options);
    Diagnostic fault;
    if (std::optional<Readings> readings = read(with, text, start, fault))
      return resolve(std::move(*readings), with.dialect, sources);
    try {
      return parseLeniently(text, start, options, resolve, fault);
    } catch (const SourceError& error) {
      const auto check = [&](Readings readings, const Sources& holder) {
        resolve(std::move(readings), with.dialect, holder);
      };
      throw SourceError(sources, {advise(with, text, start, check, error.diagnostics().front())});
    }
  }

  /// Text that today's notation cannot explain is tried with the old spellings, and then, for the
  /// sake of a better message, without regard to sorts.
  template <typename Resolve>
  auto parseLeniently(Span text, SortId start, DialectOptions options, Resolve resolve,
                      Diagnostic furthest) {
    for (const bool ignoreSorts : {false, true}) {
      if (ignoreSorts) blameUnavailableWord(parser(false, options).dialect, text, furthest);
      for (const bool oldSpellings : {false, true}) {
        if (oldSpellings ? !mayUseOldSpellings(sources.code(text)) : !ignoreSorts) continue;
        options.ignoreSorts = ignoreSorts;
        options.oldSpellings = oldSpellings;
        Parser& with = parser(false, options);
        Diagnostic fault;
        if (std::optional<Readings> readings = read(with, text, start, fault)) {
          return resolve(std::move(*readings), with.dialect, sources);
        }
        if (fault.span.begin > furthest.span.begin) furthest = std::move(fault);
      }
    }
    throw SourceError(sources, {furthest});
  }

  using Check = std::function<void(Readings, const Sources&)>;

  /// `holder` is a copy of the sources, which takes the text as one more file.
  static std::optional<Extent> faultOf(const std::string& trial, Parser& with, SortId start,
                                       const Check& check, Sources& holder) {
    const Span text = holder.whole(holder.add({}, trial));
    Chart chart(with.dialect, with.lexer);
    const Forest& forest = chart.forest();
    if (chart.parse(holder.code(text), text, start) != Chart::Outcome::Parsed)
      return Extent{forest.tokens.back().begin, forest.tokens.back().end};
    try {
      std::optional<Readings> readings = readForest(forest, forest.root, with.dialect, holder);
      if (!readings) return Extent{text.begin, text.end};
      check(*std::move(readings), holder);
    } catch (const SourceError& error) {
      const Span span = error.diagnostics().front().span;
      return Extent{span.begin, span.end};
    }
    return std::nullopt;
  }

  /// A better account of the fault, if a small change to the text mends it.
  Diagnostic advise(Parser& with, Span text, SortId start, const Check& check,
                    Diagnostic fault) const {
    if (text.end - text.begin > kLongestRuleRetried || fault.span.file != text.file ||
        fault.span.begin < text.begin || fault.span.end > text.end ||
        !explainLookAlike(sources.code(fault.span)).empty() ||
        findUnavailableWord(with.dialect, sources, fault.span)) {
      return fault;
    }
    Sources holder = sources;
    const FaultyText faulty{
        with.dialect,
        text,
        sources.code(text),
        {fault.span.begin - text.begin, fault.span.end - text.begin},
        [&](const std::string& trial) { return faultOf(trial, with, start, check, holder); }};
    if (std::optional<Diagnostic> cause = findFaultInFrame(faulty)) return *std::move(cause);
    std::optional<Diagnostic> repair = findRespelling(faulty);
    if (fault.help.empty()) fault.help = explainUnknownWord(faulty);
    if (!repair) return fault;
    if (repair->span != fault.span) return *std::move(repair);
    fault.help = std::move(repair->help);
    return fault;
  }

  /// The author of a definition may have meant the program to parse. Its other users did not.
  void adviseOnProgram(Parser& with, Span text, SortId sort, Diagnostic& fault) {
    if (!fault.help.empty() || text.end - text.begin > kLongestProgramRetried ||
        sources.files[syntax.modules[syntax.mainModule].span.file].embedded) {
      return;
    }
    const auto parses = [&](Chart& chart, SortId as) {
      return chart.parse(sources.code(text), text, as) == Chart::Outcome::Parsed;
    };
    Parser& main = parser(true, {syntax.mainModule});
    if (Chart chart(main.dialect, main.lexer); &main != &with && parses(chart, sort))
      return blameSyntaxModule(chart.forest(), with.dialect, sources, fault);
    if (Chart chart(with.dialect, with.lexer);
        fault.span.end > text.begin && parses(chart, sorts::kK))
      blameProgramSort(chart.forest(), with.dialect, sort, fault);
  }

  /// The parser may misread such a word as shorter tokens, and stop only a little after it.
  void blameUnavailableWord(const Dialect& dialect, Span text, const Diagnostic& fault) const {
    constexpr std::uint32_t kReach = 24;
    const Span near = {text.file, std::max(text.begin + kReach, fault.span.begin) - kReach,
                       std::min(text.end, fault.span.end + kReach)};
    const std::optional<Diagnostic> cause = findUnavailableWord(dialect, sources, near);
    if (cause && cause->span.begin <= fault.span.begin) throw SourceError(sources, {*cause});
    if (const auto exact = findUnavailableWord(dialect, sources, fault.span))
      throw SourceError(sources, {*exact});
  }
};

Parsers::Parsers(const Syntax& syntax, const Sources& sources)
    : state_(std::make_unique<State>(State{syntax, sources})) {}

Parsers::~Parsers() = default;

void Parsers::reset() { state_ = std::make_unique<State>(State{state_->syntax, state_->sources}); }

Ast Parsers::parseProgram(Span text, SortId sort, std::optional<ModuleId> module) {
  Parser& parser = state_->parser(true, {module.value_or(state_->syntax.syntaxModule)});
  Diagnostic fault;
  std::optional<Readings> readings = state_->read(parser, text, sort, fault);
  if (!readings) {
    state_->adviseOnProgram(parser, text, sort, fault);
    throw SourceError(state_->sources, {fault});
  }
  Ast program = resolveTerm(*readings, parser.dialect, state_->sources);
  addLocations(program, sort, state_->syntax, state_->sources);
  return program;
}

Ast Parsers::parseTerm(Span text, SortId sort) {
  return state_->parseRuleText(
      text, sorts::kK, {state_->syntax.mainModule},
      [&](Readings readings, const Dialect& dialect, const Sources& sources) {
        readings.root.sort = sort;
        return resolveTerm(readings, dialect, sources);
      });
}

Sentence Parsers::parseSentence(Span text, SentenceKind kind, std::optional<ModuleId> module,
                                Attributes attributes) {
  Sentence sentence{.kind = kind,
                    .attributes = std::move(attributes),
                    .module = module.value_or(state_->syntax.mainModule),
                    .span = text};
  state_->parseRuleText(text, sorts::kSentence,
                        {sentence.module, kind == SentenceKind::Configuration},
                        [&](Readings readings, const Dialect& dialect, const Sources& sources) {
                          resolveSentence(std::move(readings), dialect, sources, sentence);
                        });
  return sentence;
}

}  // namespace kiln
