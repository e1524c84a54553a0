#include <gtest/gtest.h>

#include "tests/semantics/front_end.hpp"

namespace kiln::tests {
namespace {

/// The sentences go in a syntax module that has integers and identifiers.
FrontEnd language(const std::string& sentences) {
  return FrontEnd(Files{
      {"l.k", "module L imports INT-SYNTAX imports ID-SYNTAX\n" + sentences + "\nendmodule"}});
}

std::string repeat(const std::string& part, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += part;
  return text;
}

const std::string kStatements = R"k(
  syntax Exp ::= Int | Id | "(" Exp ")" [bracket] | Id "(" Exps ")"
               > right: Exp "^" Exp
               > left: Exp "+" Exp | Exp "-" Exp
               > non-assoc: Exp "<" Exp
  syntax Exps ::= List{Exp, ","}
  syntax Stmt ::= Exp ";" | "{" Stmts "}" | "for" Stmts "do" Stmt
                | "if" Exp "then" Stmt | "if" Exp "then" Stmt "else" Stmt [avoid]
  syntax Stmts ::= List{Stmt, ""})k";

TEST(Programs, PrioritiesAndAssociativity) {
  FrontEnd front = language(kStatements);
  EXPECT_EQ(front.program("1 - 2 + 3 ^ 4 ^ (5 + 6)"), "_+_(_-_(1, 2), _^_(3, _^_(4, _+_(5, 6))))");
  EXPECT_SAYS(front.program("1 < 2 < 3"), "input:1:7: error: syntax error");
  EXPECT_EQ(front.program("if a then if b then c; else d;", "Stmt"),
            "if_then_(a, if_then_else_(b, _;(c), _;(d)))");
}

TEST(Programs, ListsHaveNoTerminator) {
  FrontEnd front = language(kStatements + R"( syntax Ids ::= NeList{Id, ","})");
  EXPECT_EQ(front.program("f(g(), 1)"), "_(_)(f, _,_(_(_)(g, .Exps), _,_(1, .Exps)))");
  EXPECT_EQ(front.program("", "Stmts"), ".Stmts");
  EXPECT_EQ(front.program("1", "K"), "1");
  EXPECT_SAYS(front.program("f(1,)"), "expected an Exp, found `)`");
  EXPECT_SAYS(front.program("", "Ids"), "found no text at all");
}

TEST(Programs, OverloadsAndAssocChainsAreNotAmbiguous) {
  FrontEnd front = language(R"(
    syntax Exp ::= Val | "[" Exp "]" [overload(box)] | Exp "&" Exp [assoc]
    syntax Val ::= Int | "[" Val "]" [overload(box)])");
  EXPECT_EQ(front.program("[[1]] & 2 & 3"), "_&_(_&_([_]([_](1)), 2), 3)");
}

TEST(Programs, AmbiguityIsShownAtItsSmallest) {
  FrontEnd front = language(R"(syntax Exp ::= Int | f(Exp) | Exp "+" Exp | Exp "*" Exp)");
  const std::string error = front.program("f(f(1 + 2 * 3)) + 4");
  EXPECT_SAYS(error, "input:1:5: error: syntax error: `1 + 2 * 3` is ambiguous");
  EXPECT_SAYS(error, R"(as `1 + (2 * 3)`, by Exp ::= Exp "+" Exp)");
  EXPECT_SAYS(error, R"(as `(1 + 2) * 3`, by Exp ::= Exp "*" Exp)");
  EXPECT_SAYS(front.program(repeat("1 + ", 5000) + "1"), "`1 + 1 + 1` is ambiguous");
}

TEST(Programs, CyclesOfRulesEnd) {
  FrontEnd front = language(R"(syntax Exp ::= "" | "a" | Exp Exp | Exp [symbol(same)])");
  EXPECT_SAYS(front.program("a a"), "is ambiguous");
}

TEST(Programs, AnEmptyTextWithAHugeTreeIsRefused) {
  std::string sorts = R"(syntax S0 ::= "")";
  for (int i = 1; i <= 40; ++i) {
    const std::string half = " S" + std::to_string(i - 1);
    sorts += " syntax S" + std::to_string(i) + " ::=" + half + half;
  }
  EXPECT_SAYS(language(sorts).program("", "S40"), "too many ways");
}

TEST(Programs, ApplyPriorityReachesInnerArguments) {
  FrontEnd front = language(R"(syntax Exp ::= Int | f(Exp, Exp) [applyPriority(1)] > Exp "+" Exp)");
  EXPECT_EQ(front.program("f(1, 2 + 3)"), "f(1, _+_(2, 3))");
  EXPECT_SAYS(front.program("f(1 + 2, 3)"), "syntax error");
}

TEST(Programs, ParametricProductionsKeepTheirSort) {
  FrontEnd front = language(R"(syntax Exp ::= "-" Int syntax {S} S ::= "<" S ">" [bracket])");
  EXPECT_EQ(front.program("<- <1>>"), "-_(1)");
  EXPECT_SAYS(front.program("- <x>"), "`x` is of sort Id");
}

TEST(Programs, Locations) {
  FrontEnd front = language(R"(imports K-LOCATIONS syntax Exp [locations] syntax Exp ::= "go")");
  EXPECT_EQ(front.program("\n go"), R"(#location(go, "input", 2, 2, 2, 4))");
}

TEST(Programs, ErrorsSayWhatWasExpected) {
  FrontEnd front = language(kStatements);
  EXPECT_SAYS(front.program("if 1 thne x;", "Stmt"), "did you mean `then`?");
  EXPECT_SAYS(front.program("(1 + 2"), "this `(` is still open");
  EXPECT_SAYS(front.program("1\u00A0+ 2"), "a no-break space (U+00A0)");
  EXPECT_SAYS(front.program("1 /* x"), "this comment is never closed");
}

TEST(Programs, LargeOnesParse) {
  FrontEnd front = language(kStatements);
  const auto depth = [&](const std::string& text, const char* sort, std::size_t side) {
    return FrontEnd::attempt([&] {
      const Ast whole = front.parse(text, sort);
      int count = 0;
      for (const Ast* tree = &whole; !tree->children.empty(); tree = &tree->children[side]) ++count;
      return std::to_string(count);
    });
  };
  EXPECT_EQ(depth(repeat("x; {}", 50'000), "Stmts", 1), "100000");
  EXPECT_EQ(depth(repeat("x + ", 50'000) + "x", "Exp", 0), "50000");
  EXPECT_EQ(depth(repeat("x ^ ", 50'000) + "x", "Exp", 1), "50000");
  EXPECT_EQ(front.program(repeat("(", 5000) + "x" + repeat(")", 5000)), "x");
}

TEST(Lexer, SignsBelongToNumbersOnlyWhereOneMayStart) {
  FrontEnd front = language(kStatements);
  EXPECT_EQ(front.program("n-1"), "_-_(n, 1)");
  EXPECT_EQ(front.program("n - -1"), "_-_(n, -1)");
}

TEST(Lexer, KeywordsAreReservedAndWordsAreWhole) {
  FrontEnd front =
      language(kStatements + R"( syntax Exp ::= Id "of" Id syntax Id ::= "of" [token])");
  EXPECT_SAYS(front.program("then"), "syntax error");
  EXPECT_SAYS(front.program("if a thenb;", "Stmt"), "found `thenb`");
  EXPECT_EQ(front.program("of of iffy"), "_of_(of, iffy)");
}

TEST(Lexer, RegularExpressions) {
  FrontEnd front = language(R"k(
    syntax lexical Digit = r"[0-9]"
    syntax Real ::= r"{Digit}+\\.{Digit}{0,2}(?![a-z])" [token]
    syntax Greek ::= r"[α-\uE000]+" [token]
    syntax Char ::= r"'[^']'" [token]
    syntax Exp ::= Real | Int | Greek | Char | Exp "." Id)k");
  EXPECT_EQ(front.program("5."), "5.");
  EXPECT_EQ(front.program("5.abs"), "_._(5, abs)");
  EXPECT_EQ(front.program("λμ"), "λμ");
  EXPECT_EQ(front.program("'€'"), "'€'");
  EXPECT_SAYS(front.program("5.123"), "syntax error");
}

TEST(Lexer, PrecedenceSettlesATie) {
  FrontEnd front = language(R"(
    syntax Low ::= r"@[a-z]+" [token] syntax High ::= r"@a" [token, prec(1)]
    syntax Exp ::= "<" Low | "<" High ">")");
  EXPECT_EQ(front.program("<@a>"), "<_>(@a)");
  EXPECT_EQ(front.program("<@ab"), "<_(@ab)");
}

TEST(Lexer, DeclaredLayoutReplacesTheDefault) {
  FrontEnd front = language(R"k(
    syntax #Layout ::= r"[ \n]" | r"^%[^\n]*" | "(*" "*)" [nested]
    syntax Exp ::= Int | Exp "//" Exp | Exp "%" Exp)k");
  EXPECT_EQ(front.program("1 (* a (* b *) c *) // 2\n% note"), "_//_(1, 2)");
  EXPECT_EQ(front.program("1 % 2"), "_%_(1, 2)");
  EXPECT_SAYS(front.program("1 (* (* *)"), "input:1:3: error");
}

}  // namespace
}  // namespace kiln::tests
