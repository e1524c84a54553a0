// Printing a program and parsing the text gives the same term.
#include "semantics/printer/printer.hpp"

#include <gtest/gtest.h>

#include "proptests/rewriter/choices.hpp"
#include "rewriter/builtins/host.hpp"
#include "rewriter/builtins/literals.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/compare.hpp"
#include "rewriter/term/stack.hpp"
#include "rewriter/term/token.hpp"
#include "semantics/definition.hpp"

namespace kiln::proptests {
namespace {

/// Operators of every fixity, some with no priority between them, a dangling `else`, and lists.
constexpr EmbeddedFile kGrammar[] = {{"shapes.k", R"k(
module SHAPES
  imports BOOL-SYNTAX
  imports ID-SYNTAX
  imports STRING-SYNTAX
  imports UNSIGNED-INT-SYNTAX

  syntax Exp ::= Int | Id | String | Bool | "(" Exp ")" [bracket] | "[" Exps "]" | "{" Stmts "}"
               | Exp "!" | Exp "." Id | Exp "@" "(" Exps ")"
               > "-" Exp
               > Exp "^" Exp [right]
               > left: Exp "*" Exp | Exp "/" Exp
               > Exp "+" Exp [left]
               > Exp "<" Exp [non-assoc]
               > Exp "?" Exp ":" Exp [right]
               > "fun" Id "->" Exp
  syntax Exp ::= Exp "##" Exp | "not" Exp | Exp "&" Exp [assoc] | Exp "|" Exp [assoc, comm]
  syntax Exps ::= List{Exp, ","}

  syntax Stmt ::= "do" Exp ";" | "begin" Stmt "end" [bracket]
                | "if" Exp "then" Stmt | "if" Exp "then" Stmt "else" Stmt
  syntax Stmts ::= List{Stmt, ""}
endmodule
)k"}};

class RandomPrograms {
 public:
  explicit RandomPrograms(const Definition& definition)
      : signature_(definition.signature()), constructors_(signature_.sorts().size()) {
    for (SymbolId id = symbols::kFirstFree; id < signature_.symbols().size(); ++id) {
      const Production* production = definition.production(id);
      if (production != nullptr && production->module == definition.syntax().mainModule) {
        constructors_[signature_[id].sort].push_back(id);
      }
    }
    // So that a term ends, the first of each sort has the fewest arguments.
    for (std::vector<SymbolId>& symbols : constructors_) {
      std::ranges::stable_sort(symbols, {},
                               [&](SymbolId id) { return signature_[id].arguments.size(); });
    }
  }

  Owned draw(SortId sort, int depth) const {
    const std::string& name = signature_.sorts()[sort].name;
    if (name == "Id") return identifier();
    if (name == "Exp" && (depth <= 0 || below(5) == 0)) return leaf();
    const SymbolId symbol = depth <= 0 ? constructors_[sort].front() : pick(constructors_[sort]);
    std::vector<Owned> children;
    for (const SortId child : signature_[symbol].arguments) {
      children.push_back(draw(child, depth - 1));
    }
    return construct(signature_, symbol, std::vector<Term>(children.begin(), children.end()));
  }

 private:
  Owned identifier() const {
    const SymbolId symbol = *signature_.atomSymbol(*signature_.findSort("Id"));
    return Owned(makeToken(symbol, pick(std::array{"x", "y1", "_z"})));
  }

  Owned leaf() const {
    if (oneIn(3)) return identifier();
    if (oneIn(4)) return makeString(std::string(below(3), static_cast<char>(below(256))));
    return Owned(oneIn(4) ? Term::boolean(oneIn(2)) : Term::small(between(0, 20)));
  }

  const Signature& signature_;
  std::vector<std::vector<SymbolId>> constructors_;
};

TEST(Printer, AProgramParsesBackAsItself) {
  onLargeStack([] {
    Definition definition({.path = "shapes.k", .bundled = kGrammar, .pathIsBundled = true});
    Host host;
    Machine machine(definition.engine(), host);
    const RandomPrograms programs(definition);
    forAll(
        [&] {
          const SortId sort = *definition.signature().findSort(oneIn(4) ? "Stmt" : "Exp");
          const Owned term = programs.draw(sort, static_cast<int>(between(1, 5)));
          const std::string text = printTerm(definition, term, PrintStyle::Program);
          note(text + "\n" + printTerm(definition, term, PrintStyle::Tree));
          Sources& sources = definition.sources();
          const Span span = sources.whole(sources.add("printed", text));
          require(equal(definition.parseProgram(machine, span, sort), term));
        },
        10);
  });
}

TEST(Printer, AFloatParsesBackAsItself) {
  forAll([] {
    const std::string literal = std::to_string(between(-99999, 99999)) + '.' +
                                std::to_string(below(1ULL << 60)) + 'e' +
                                std::to_string(between(-330, 330)) +
                                pick(std::array{"", "f", "p11x5", "p113x15", "p200x8"});
    note(literal);
    const Owned value = *parseFloat(literal);
    require(equal(*parseFloat(formatFloat(value)), value));
    require(equal(*parseFloat(formatFloatBriefly(value)), value));
  });
}

}  // namespace
}  // namespace kiln::proptests
