#include <gtest/gtest.h>

#include "tests/semantics/front_end.hpp"

namespace kiln::tests {
namespace {

std::string rule(const std::string& text) {
  static FrontEnd front(R"k(
    syntax Val ::= Int | Bool
    syntax Exp ::= Val | Id | "(" Exp ")" [bracket] | call(Exps) | Exp "+" Exp [left, symbol(plus)]
                 | point(x: Int, y: Exp)
    syntax Exps ::= List{Exp, ","} [overload(exps)] | Vals | args(Exp) [function]
    syntax Vals ::= List{Val, ","} [overload(exps)]
    syntax Number = Int
    syntax Left ::= Int | Bool | String
    syntax KItem ::= left(Left) | value(Val)
    configuration <top> <k> $PGM:Exp </k> <env> .Map </env> </top>)k");
  return front.rule(text);
}

TEST(Inference, VariablesTakeTheGreatestSortThatFits) {
  EXPECT_EQ(rule("A + B => A +Int 1"), "=>(_+_(A:Int, B:Exp), _+Int_(A:Int, 1))");
  EXPECT_EQ(rule("_ + _:Number => !N:Int"), "=>(_+_(_:Exp, _:Int), !N:Int)");
}

TEST(Inference, OtherUsesPickAmongProductionsThatLookAlike) {
  EXPECT_EQ(rule("<k> 1 => size(M) </k> <env> M </env>"),
            "#cells(<k>(=>(1, size(M:Map))), <env>(M:Map))");
  std::string sum = "0";
  std::string cells = ".Map";
  for (int i = 0; i < 30; ++i) {
    sum += " +Int size(M" + std::to_string(i) + ")";
    cells += " M" + std::to_string(i);
  }
  EXPECT_SAYS(rule("<k> 1 => " + sum + " </k> <env> " + cells + " </env>"), "size(M29:Map)");
}

TEST(Inference, FaultsNameTheSorts) {
  EXPECT_SAYS(rule("value(\"a\") => 1"),
              "expected a term of sort Val, but `\"a\"` is of sort String");
  EXPECT_SAYS(rule("X => X +Int 1 requires X"), "the variable X must be of sort Bool here");
  EXPECT_SAYS(rule("left(X) => value(X)"), "may be of sort Int or of sort Bool");
  EXPECT_SAYS(rule("1 => Twice(X) +Int 1"), "no production is called `Twice`");
  EXPECT_SAYS(rule("X:Itn => 1"), "did you mean `Int`?");
  EXPECT_SAYS(rule("args(_) => \"a\""), "expected a term of sort Exps");
}

TEST(Inference, AnElementStandsForItsList) {
  EXPECT_EQ(rule("call(1, X) => call(2)"), "=>(call(_,_(1, X:Exps)), call(_,_(2, .Exps)))");
  EXPECT_EQ(rule("args(E) => E"), "=>(args(E:Exp), _,_(E:Exp, .Exps))");
  EXPECT_EQ(rule("call(V:Val, Vs => Vs)"), "call(=>(_,_(V:Val, Vs:Exps), Vs:Exps))");
}

TEST(Inference, OnlyTheLastVariableOfAComputationIsASequence) {
  EXPECT_EQ(rule("<k> A ~> B => B </k>"), "<k>(=>(~>(A:KItem, B:K), B:K))");
  EXPECT_EQ(rule("<k> A => .K ...</k>"), "<k>...(=>(A:KItem, .K))");
}

TEST(Inference, ParametricProductionsPassTheirSortDown) {
  EXPECT_EQ(rule("1 => value(#if C #then A #else 2 #fi)"),
            "=>(1, value(#if_#then_#else_#fi(C:Bool, A:Val, 2)))");
}

TEST(Inference, ALabelledSubsortIsAConstructor) {
  FrontEnd front(R"(syntax Exp ::= Int [symbol(n), prefer] | Bool [symbol(b), prefer] | f(Exp))");
  EXPECT_EQ(front.rule("f(E) => f(1)"), "=>(f(E:Exp), f(_(1)))");
  EXPECT_EQ(FrontEnd(R"(syntax X ::= Int [symbol(n)] | "x" rule _:Int => x [anywhere])").last(),
            "=>(_(_:Int), x)");
}

TEST(Notation, RewritesAndSequencesBindLoosest) {
  EXPECT_EQ(rule("1 + 2 ~> 3 => 4 ~> .K ~> (5 ~> 6)"), "=>(~>(_+_(1, 2), 3), ~>(4, 5, 6))");
  EXPECT_EQ(rule("1 + (2 => 3)"), "_+_(1, =>(2, 3))");
  EXPECT_SAYS(rule("1 => 2 => 3"), "syntax error");
}

TEST(Notation, BracketsMayBeGivenAPriority) {
  FrontEnd front(R"k(
    syntax Exp ::= Int | "+" | "(" Exp Exps ")"
    syntax Exps ::= List{Exp, ""} [group(list)]
    syntax priority defaultBracket > list)k");
  EXPECT_EQ(front.rule("(+ 1) => 1"), "=>((__)(+, __(1, .Exps)), 1)");
}

TEST(Notation, Casts) {
  EXPECT_EQ(rule("A::Val + B:Int => {A}:>Int"), "=>(_+_(A:Val, B:Int), project:Int(A:Val))");
  EXPECT_EQ(rule("1 => project:Val(2) requires isVal(3)"),
            "=>(1, project:Val(2)) requires isVal(3)");
  EXPECT_EQ(rule("(1 + 2):Exp => {3}::Int"), "=>(:Exp(_+_(1, 2)), 3)");
}

TEST(Notation, Patterns) {
  EXPECT_EQ(rule("1 + _ #as E => E"), "=>(#as(_+_(1, _:Exp), E:KItem), E:KItem)");
  EXPECT_EQ(rule("value(1 #Or 2 #Or 3) => 0"), "=>(value(#Or(#Or(1, 2), 3)), 0)");
  EXPECT_EQ(rule("X => 1 requires 1 :=K X andBool 2 :/=K X ensures true"),
            "=>(X:KItem, 1) requires _andBool_(:=K(1, X:KItem), :/=K(2, X:KItem)) ensures true");
}

TEST(Notation, Binders) {
  const std::string expected = "=>(1, #let(X:Int, 2, _+Int_(X:Int, 3)))";
  EXPECT_EQ(rule("1 => #let X = 2 #in X +Int 3"), expected);
  EXPECT_EQ(rule("1 => #fun(X => X +Int 3)(2)"), expected);
  EXPECT_EQ(rule("1 => #fun(value(_ => 3))(2)"), "=>(1, #let(value(=>(_:Val, 3)), 2))");
}

TEST(Notation, RecordsAndFields) {
  EXPECT_EQ(rule("point(... y: Y, x: 1) => x(Y)"), "=>(point(1, Y:Exp), x(Y:Exp))");
  EXPECT_EQ(FrontEnd(R"(syntax A ::= "" | f(b: B) syntax B ::= "")").rule("f(... b: ) => 1"),
            "=>(f(), 1)");
  EXPECT_EQ(rule("point(...) => 1"), "=>(point(_:Int, _:Exp), 1)");
  EXPECT_SAYS(rule("point(... z: 1) => 1"), "there is no field `z`");
}

TEST(Notation, LabelsAndTokens) {
  EXPECT_EQ(rule("`plus`(1, X) => plus(#token(\"a\", \"Id\"), 2)"), "=>(_+_(1, X:Exp), _+_(a, 2))");
  EXPECT_SAYS(rule("plus(1) => 1"), "`plus` takes 2 arguments");
  EXPECT_SAYS(rule("valeu(1) => 1"), "did you mean `value`?");
}

TEST(Notation, CellsAndContext) {
  EXPECT_EQ(rule("<top>... <env>... X |-> _ ...</env> ...</top>"),
            "...<top>...(#cells(...<env>...(_|->_(X:KItem, _:KItem))))");
  EXPECT_EQ(rule("[[ args(E) => E ]] <env> _ </env>"),
            "[[]](=>(args(E:Exp), _,_(E:Exp, .Exps)), <env>(_:Map))");
}

TEST(Notation, OldSpellings) {
  EXPECT_EQ(rule("<k> 1 => . </k> <env> . => 1 |-> 2 </env> when true"),
            "#cells(<k>(=>(1, .K)), <env>(=>(.Map, _|->_(1, 2)))) requires true");
  EXPECT_EQ(rule("<env> _ </env> => ."), "=>(<env>(_:Map), .Bag)");
}

}  // namespace
}  // namespace kiln::tests
