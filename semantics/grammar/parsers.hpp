#pragma once

#include <memory>
#include <optional>

#include "semantics/grammar/ast.hpp"
#include "semantics/source/sources.hpp"

namespace kiln {

enum class SentenceKind : std::uint8_t { Rule, Context, ContextAlias, Configuration };

/// A sentence written in the defined language's own syntax.
struct Sentence {
  SentenceKind kind = SentenceKind::Rule;
  Ast body;
  std::optional<Ast> condition;  ///< `requires` or `when`
  std::optional<Ast> ensures;
  Attributes attributes;  ///< `rule [name]:` is here as `label`.
  ModuleId module = 0;
  Span span;
};

/// Parses text with a definition's grammars, each built when it is first needed. Every function
/// throws `SourceError`, and wants `onLargeStack`. Both arguments must outlive it.
class Parsers {
 public:
  Parsers(const Syntax& syntax, const Sources& sources);
  ~Parsers();

  /// Program text, by default in the syntax module. With K or KItem, a term of any sort. Yields
  /// only Apply and Token.
  Ast parseProgram(Span text, SortId sort, std::optional<ModuleId> module = {});
  /// A term in the notation of rules, in the main module: a `-c` value, an atom of a formula.
  Ast parseTerm(Span text, SortId sort = sorts::kK);
  /// A body with its conditions, by default in the main module: a rule, a `--pattern`.
  Sentence parseSentence(Span text, SentenceKind kind = SentenceKind::Rule,
                         std::optional<ModuleId> module = {}, Attributes attributes = {});

  /// Drops the grammars built so far. For use after `syntax` has grown.
  void reset();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace kiln
