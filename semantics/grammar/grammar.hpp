// The context-free grammar of all a definition's modules at once, for programs or for rules. A
// `Dialect` picks out one module's part. Subsorts and priorities are not grammar rules: they are
// part of what a `Place` admits.
#pragma once

#include <memory>

#include "semantics/grammar/dfa.hpp"
#include "semantics/source/sources.hpp"

namespace kiln {

using GrammarRuleId = std::uint32_t;
using SlotId = std::uint32_t;
using PlaceId = std::uint32_t;
constexpr std::uint32_t kNone = ~std::uint32_t{0};

namespace sorts {
/// Of a result: it fits every place, for sort inference to judge. Of an argument: the sort that
/// its parent is expected to have.
constexpr SortId kOpen = kNoSort - 1;
constexpr SortId kSentence = kNoSort - 2;
constexpr SortId kArguments = kNoSort - 3;
constexpr SortId kFields = kNoSort - 4;
}  // namespace sorts

/// What a grammar rule makes. All from `Variable` on are the notation of rules.
enum class Form : std::uint8_t {
  Production,
  Token,
  Bracket,
  LastElement,  ///< Of a user list in a program, which has no terminator.
  Variable,
  Rewrite,
  Sequence,
  EmptySequence,
  Dot,  ///< The old spelling of any empty collection.
  Cell,
  CellDeclaration,
  CellReference,
  Cells,
  EmptyCells,
  CellInitializer,
  Cast,
  StrictCast,
  Projection,
  SortTest,
  Field,
  As,
  Or,
  Let,
  Lambda,       ///< `#fun(P => B)(V)`
  LocalLambda,  ///< `#fun(f(A => B))(V)`
  Matches,
  NotMatches,
  WithContext,
  LiteralToken,  ///< `#token("text", "Sort")`
  LabelCall,     ///< `` `label`(arguments) ``
  Arguments,
  Record,  ///< `f(... field: P)`
  Fields,
  OmittedField,
  Sentence,
};

using FormSet = std::uint64_t;
constexpr FormSet formSet(auto... forms) {
  return (FormSet{0} | ... | (FormSet{1} << static_cast<int>(forms)));
}

/// What may stand for a non-terminal.
struct Place {
  SortId sort = sorts::kK;
  FormSet excludedForms = 0;
  ProductionId only = kNoProduction;
  std::vector<ProductionId> excluded;  ///< Sorted.
  bool mayBeEmpty = true;

  auto operator<=>(const Place&) const = default;
};

/// A position in a grammar rule: before a token, before a place, or with neither, at its end.
struct Slot {
  TokenId token = kNone;
  PlaceId place = kNone;
  SortId sort = kNoSort;  ///< What inference expects of the place: its sort, or `kOpen`.
  GrammarRuleId rule = kNone;

  bool atEnd() const { return token == kNone && place == kNone; }
};

/// The dialects that have a grammar rule, besides what its production's module implies.
enum class Usage : std::uint8_t { Always, Rules, Configurations, OldSpelling };

struct GrammarRule {
  Form form = Form::Production;
  SortId sort = sorts::kOpen;
  ProductionId production = kNoProduction;
  /// The cell of a `Cell` or `CellInitializer`; the item of a `Field`; `Sentence`: see below.
  std::uint32_t detail = 0;
  std::int8_t preference = 0;  ///< 1 for `prefer`, -1 for `avoid`.
  Usage usage = Usage::Always;
  bool dotsBefore = false;
  bool dotsAfter = false;
  /// A rule that can start with empty places has a copy for each number of them, so that every
  /// rule's first slot reads something. The `skipped` places directly precede `first`.
  std::uint32_t skipped = 0;
  SlotId first = 0;
  SlotId end = 0;
};

/// The `detail` of a `Sentence` whose last part is an `ensures`.
constexpr std::uint32_t kEndsWithEnsures = 1;

/// Of matches of one length, the lexer tries the highest class first, and within it `precedence`.
enum class TokenClass : std::uint8_t {
  Contextual,  ///< Read only where the grammar asks for it; it hides no other token.
  Pattern,
  SortWord,  ///< `:Int`, `isInt` and the like: reserved, but below the user's terminals.
  Terminal,
  Layout,
};

struct TokenType {
  TokenClass kind = TokenClass::Terminal;
  double precedence = 0;
  std::string text;    ///< The terminal; otherwise, what messages call the token.
  std::string closer;  ///< If this opens a comment that nests.
};

struct LayoutToken {
  TokenId token = 0;
  ProductionId production = kNoProduction;  ///< None for K's own layout.
};

struct Grammar {
  bool forPrograms = false;
  std::vector<GrammarRule> rules;
  std::vector<Slot> slots;
  Interner<Place> places;
  std::vector<TokenType> tokens;
  std::vector<LayoutToken> layout;
  /// By sort: the first of two slots of no rule, which read that sort and then `kEndOfText`.
  std::map<SortId, SlotId> starts;
  Nfa nfa;
  Dfa dfa{nfa};
};

constexpr TokenId kEndOfText = 0;

/// An attribute that no text can spell: the brackets of rules may not directly hold the production.
constexpr const char* kNotInBrackets = "#notInBrackets";

/// Both throw `SourceError` for a malformed regular expression.
std::unique_ptr<Grammar> makeProgramGrammar(const Syntax& syntax, const Sources& sources);
std::unique_ptr<Grammar> makeRuleGrammar(const Syntax& syntax, const Sources& sources);

}  // namespace kiln
