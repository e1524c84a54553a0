#include "tests/semantics/passes/language.hpp"

namespace kiln::testing {
namespace {

/// `say(N)` logs N and evaluates to it.
std::string withSyntax(std::string_view sentences) {
  return R"(
    configuration <k> $PGM:Exp </k> <log> .List </log> <mode> true </mode>
    syntax Exp ::= Int | Bool | say(Int)
    syntax KResult ::= Int
    rule <k> say(N) => N ...</k> <log>... .List => ListItem(N) </log>
  )" + std::string(sentences);
}

TEST(Strictness, EvaluatesEveryArgument) {
  const auto module =
      withSyntax("syntax Exp ::= add(Exp, Exp) [strict]  rule add(A, B) => A +Int B");
  EXPECT_EQ(result(module, "add(add(say(1), 2), say(4))"), "7");
}

TEST(Strictness, LeavesOtherArgumentsAlone) {
  EXPECT_EQ(result(withSyntax("syntax Exp ::= f(Exp, Exp) [strict(2)]"), "f(say(1), say(2))"),
            "f(say(1),2)");
}

TEST(Strictness, SeqstrictFollowsItsOrder) {
  const auto module = withSyntax("syntax Exp ::= f(Exp, Exp, Exp) [seqstrict(3, 1, 2)]");
  EXPECT_EQ(run(module, "f(say(1), say(2), say(3))")["log"], "ListItem(3)ListItem(1)ListItem(2)");
}

TEST(Strictness, EvaluatesListsByOverloading) {
  const auto module = withSyntax(R"(
    syntax Exps ::= List{Exp, ","} [strict, overload(list)]
    syntax Ints ::= List{Int, ","} [overload(list)]
    syntax Exps ::= Ints
    syntax KResult ::= Ints
    syntax Exp ::= sum(Exps) [strict]
    rule sum(.Ints) => 0
    rule sum(N:Int, .Ints) => N
    rule sum(A:Int, B:Int, Ns:Ints) => sum(A +Int B, Ns))");
  EXPECT_EQ(result(module, "sum(say(1), 2, say(3))"), "6");
}

TEST(Strictness, ResultNamesAnotherSort) {
  const auto module = withSyntax(R"(
    syntax Exp ::= f(Exp) [strict, result(Bool)]
    rule <k> N:Int => N >Int 0 ...</k>)");
  EXPECT_EQ(result(module, "f(say(1))"), "f(true)");
}

TEST(Strictness, ResultNamesAPredicate) {
  const auto module = withSyntax(R"(
    syntax Exp ::= f(Exp) [strict, result(Zero)]
    syntax Bool ::= isZero(K) [function, symbol(isZero)]
    rule isZero(0) => true
    rule N:Int => N -Int 1 requires N >Int 0)");
  EXPECT_EQ(result(module, "f(3)"), "f(0)");
}

TEST(Strictness, HybridTermsAreResults) {
  const auto module = withSyntax(
      "syntax Exp ::= pair(Exp, Exp) [strict, hybrid] | first(Exp) [strict]  rule first(pair(A, "
      "_)) => pair(A, A) requires isKResult(A)");
  EXPECT_EQ(result(module, "first(first(pair(say(1), 2)))"), "pair(1,1)");
}

TEST(Contexts, ReachWithinTerms) {
  EXPECT_EQ(result(withSyntax("syntax Exp ::= f(Exp, Exp) | g(Exp)  context f(_, g(HOLE))"),
                   "f(say(1), g(say(2)))"),
            "f(say(1),g(2))");
}

TEST(Contexts, ConditionGuardsHeating) {
  const auto module =
      withSyntax("syntax Exp ::= f(Int, Exp)  context f(N, HOLE) requires N >Int 0");
  EXPECT_EQ(result(module, "f(1, say(2))"), "f(1,2)");
  EXPECT_EQ(result(module, "f(0, say(2))"), "f(0,say(2))");
}

TEST(Contexts, WrapTheHole) {
  const auto module = withSyntax(R"(
    syntax Exp ::= f(Exp) | quote(Exp)
    context f(HOLE => quote(HOLE))
    rule quote(say(N) => 0 -Int N))");
  EXPECT_EQ(result(module, "f(say(3))"), "f(-3)");
}

TEST(Contexts, ReadOtherCells) {
  const auto module = withSyntax(R"(
    syntax Exp ::= on(Exp) | off(Exp)
    context <k> on(HOLE) ...</k> <mode> true </mode>
    context <k> off(HOLE) ...</k> <mode> false </mode>)");
  EXPECT_EQ(result(module, "on(say(1))"), "on(1)");
  EXPECT_EQ(result(module, "off(say(1))"), "off(say(1))");
}

TEST(Contexts, AliasesServeStrictness) {
  const auto module = withSyntax(R"(
    context alias [on]: <k> HERE:K ...</k> <mode> true </mode>
    context alias [off]: <k> HERE:K ...</k> <mode> false </mode>
    context alias [quoted]: HERE [context(quote)]
    syntax Exp ::= f(Exp, Exp, Exp) [strict(off; 1; on; 2; quoted; 3)] | quote(Exp)
    rule quote(say(N) => 0 -Int N))");
  EXPECT_EQ(result(module, "f(say(1), say(2), say(3))"), "f(say(1),2,-3)");
}

TEST(Contexts, WrittenHeatingStopsAtResults) {
  const auto module = withSyntax(R"(
    syntax Exp ::= f(Exp)
    syntax KItem ::= "inF"
    rule f(HOLE) => HOLE ~> inF [heat]
    rule HOLE:Exp ~> inF => f(HOLE) [cool])");
  EXPECT_EQ(result(module, "f(say(1))"), "f(1)");
}

TEST(Strictness, ReportsMistakes) {
  EXPECT_TRUE(
      rejects(withSyntax("syntax Exp ::= f(Exp) [strict(2)]"), "no argument `2`", "strict(2)"));
  EXPECT_TRUE(rejects(withSyntax("syntax Exp ::= f(Exp) [strict(lazy)]"), "no context alias",
                      "strict(lazy)"));
  EXPECT_TRUE(rejects(withSyntax("syntax Exp ::= f(Exp) [strict, result(Nope)]"), "no sort `Nope`",
                      "result"));
  EXPECT_TRUE(rejects(withSyntax("syntax Exp ::= f(Exp) [strict, function]"), "cannot be strict",
                      "strict,"));
  EXPECT_TRUE(rejects(withSyntax("syntax Exp ::= f(Exp)  context f(_)"), "one `HOLE`", "f(_)"));
}

}  // namespace
}  // namespace kiln::testing
