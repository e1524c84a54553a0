#include "semantics/grammar/parsers.hpp"

#include <algorithm>

#include "semantics/grammar/locations.hpp"
#include "semantics/grammar/syntax_error.hpp"
#include "semantics/sorts/resolve.hpp"

namespace kiln {
namespace {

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
    if (outcome == Chart::Outcome::Parsed)
      return readForest(forest, forest.root, with.dialect, sources);
    if (outcome == Chart::Outcome::Stuck) {
      fault = explainSyntaxError(chart, with.dialect, sources, text);
      return std::nullopt;
    }
    // A small part usually shows what is wrong with the whole.
    for (const ItemId sample : smallAmbiguities(forest, with.dialect.grammar())) {
      resolveTerm(readForest(forest, sample, with.dialect, sources), with.dialect, sources);
    }
    fail(sources, forest.tokens.back(),
         "syntax error: the text up to here can be read in too many ways",
         "add brackets, or give the grammar's operators priorities and associativity");
  }

  /// Text that today's notation cannot explain is tried with the old spellings, and then, for the
  /// sake of a better message, without regard to sorts.
  template <typename Resolve>
  auto parseRuleText(Span text, SortId start, DialectOptions options, Resolve resolve) {
    std::optional<Diagnostic> furthest;
    for (const bool ignoreSorts : {false, true}) {
      if (ignoreSorts) blameUnavailableWord(parser(false, options).dialect, text, *furthest);
      for (const bool oldSpellings : {false, true}) {
        if (oldSpellings && !mayUseOldSpellings(sources.code(text))) continue;
        options.ignoreSorts = ignoreSorts;
        options.oldSpellings = oldSpellings;
        Parser& with = parser(false, options);
        Diagnostic fault;
        if (std::optional<Readings> readings = read(with, text, start, fault)) {
          return resolve(std::move(*readings), with.dialect);
        }
        if (!furthest || fault.span.begin > furthest->span.begin) furthest = std::move(fault);
      }
    }
    throw SourceError(sources, {*furthest});
  }

  /// The parser may misread such a word as shorter tokens, and stop only a little after it.
  void blameUnavailableWord(const Dialect& dialect, Span text, const Diagnostic& fault) const {
    constexpr std::uint32_t kReach = 24;
    const Span near = {text.file, std::max(text.begin + kReach, fault.span.begin) - kReach,
                       std::min(text.end, fault.span.end + kReach)};
    const std::optional<Diagnostic> cause = findUnavailableWord(dialect, sources, near);
    if (cause && cause->span.begin <= fault.span.begin) throw SourceError(sources, {*cause});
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
  if (!readings) throw SourceError(state_->sources, {fault});
  Ast program = resolveTerm(*readings, parser.dialect, state_->sources);
  addLocations(program, sort, state_->syntax, state_->sources);
  return program;
}

Ast Parsers::parseTerm(Span text, SortId sort) {
  return state_->parseRuleText(text, sorts::kK, {state_->syntax.mainModule},
                               [&](Readings readings, const Dialect& dialect) {
                                 readings.root.sort = sort;
                                 return resolveTerm(readings, dialect, state_->sources);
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
                        [&](Readings readings, const Dialect& dialect) {
                          resolveSentence(std::move(readings), dialect, state_->sources, sentence);
                        });
  return sentence;
}

}  // namespace kiln
