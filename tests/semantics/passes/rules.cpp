#include "tests/semantics/passes/language.hpp"

namespace kiln::testing {
namespace {

std::string withRules(std::string_view sentences) {
  return R"(
    configuration <k> $PGM:Exp </k> <base> 10 </base>
    syntax Exp ::= Int | Bool | "a" | "b" | "c" | f(Exp) | pair(first: Exp, second: Exp)
  )" + std::string(sentences);
}

TEST(Rules, RewriteLocally) {
  EXPECT_EQ(result(withRules("rule pair(a => b, f(_ => c))"), "pair(a, f(1))"), "pair(b,f(c))");
}

TEST(Rules, GoByPriority) {
  const auto module =
      withRules("rule f(_) => c [owise]  rule f(_:Int) => b  rule f(1) => a [priority(10)]");
  EXPECT_EQ(result(module, "f(1)"), "a");
  EXPECT_EQ(result(module, "f(2)"), "b");
  EXPECT_EQ(result(module, "f(a)"), "c");
}

TEST(Rules, AnywhereAppliesWithinProgramsAndResults) {
  const auto module = withRules("rule f(f(X)) => X [anywhere]  rule pair(X, a) => pair(f(X), b)");
  EXPECT_EQ(result(module, "pair(f(f(f(1))), a)"), "pair(1,b)");
}

TEST(Rules, AnywhereAppliesAfterSubstitution) {
  const auto file = R"(requires "substitution.md"
    module TEST imports SUBSTITUTION imports INT
      syntax Exp ::= KVar | Int | add(Exp, Exp) | bind(KVar, Exp, Exp)
      configuration <k> $PGM:Exp </k>
      rule add(A:Int, B:Int) => A +Int B [anywhere]
      rule bind(X, V, E) => E[V / X]
    endmodule)";
  EXPECT_EQ(result(file, "bind(x, 1, add(add(x, x), add(y, add(x, 2))))"), "add(2,add(y,3))");
}

TEST(Rules, AsNamesAPattern) {
  EXPECT_EQ(result(withRules("rule f(pair(X, _) #as P) => pair(P, X)"), "f(pair(1, 2))"),
            "pair(pair(1,2),1)");
}

TEST(Rules, OrMatchesEither) {
  const auto module = withRules("rule f(a #Or b) => c");
  EXPECT_EQ(result(module, "f(a)"), "c");
  EXPECT_EQ(result(module, "f(b)"), "c");
  EXPECT_EQ(result(module, "f(1)"), "f(1)");
}

TEST(Rules, LetBindsCapturesAndShadows) {
  const auto module = withRules(
      "rule f(N:Int) => #let M = N +Int 1 #in (#let pair(N, X) = pair(M *Int 2, a) #in pair(N +Int "
      "M, X))");
  EXPECT_EQ(result(module, "f(1)"), "pair(6,a)");
}

TEST(Rules, FunMayRewriteLocally) {
  EXPECT_EQ(result(withRules("rule f(P) => #fun(pair(_, _ => c))(P)"), "f(pair(1, 2))"),
            "pair(1,c)");
}

TEST(Rules, IfEvaluatesOneBranch) {
  const auto module = withRules("rule f(N:Int) => #if N ==Int 0 #then 0 #else 6 /Int N #fi");
  EXPECT_EQ(result(module, "f(0)"), "0");
  EXPECT_EQ(result(module, "f(2)"), "3");
}

TEST(Rules, TestPatternsInTerms) {
  const auto module = withRules("rule f(X) => pair(pair(_, a #Or b) :=K X, pair(_, _) :/=K X)");
  EXPECT_EQ(result(module, "f(pair(1, b))"), "pair(true,false)");
  EXPECT_EQ(result(module, "f(1)"), "pair(false,true)");
}

TEST(Rules, FunctionsReadTheConfiguration) {
  const auto module = withRules(R"(
    syntax Int ::= shift(Int) [function]
    rule [[ shift(N) => N +Int B ]] <base> B </base>
    rule f(N:Int) => shift(N))");
  EXPECT_EQ(result(module, "f(1)"), "11");
}

TEST(Rules, FreshValuesDiffer) {
  const auto module = withRules(
      "rule f(X:Int => pair(pair(X, !N:Int), !N))  rule f(pair(X, _)) => pair(X, !_:Int)");
  EXPECT_EQ(result(module, "f(7)"), "pair(pair(7,0),1)");
}

TEST(Rules, GeneratorsMakeFreshValues) {
  const auto module = withRules(R"(
    syntax Exp ::= numbered(Int) [function, freshGenerator]
    rule numbered(N) => f(N)
    rule a => pair(!_X:Exp, !_Y:Exp))");
  EXPECT_EQ(result(module, "a"), "pair(f(0),f(1))");
}

TEST(Rules, FunctionsDrawFreshValuesToo) {
  const auto module = withRules(R"(
    syntax Exp ::= one() [function] | two() [function]
    rule one() => !_:Int
    rule two() => pair(one(), one())
    rule a => f(pair(!_:Int, two()))
    rule f(X) => pair(X, !_:Int))");
  EXPECT_EQ(result(module, "a"), "pair(pair(0,pair(1,2)),3)");
}

TEST(Rules, NamesAreOnlyEqualToThemselves) {
  EXPECT_EQ(
      result(withRules("syntax Loc [name]  rule a => pair(!X:Loc ==K !X, !X ==K !_Y:Loc)"), "a"),
      "pair(true,false)");
}

TEST(Rules, ProjectAndTestSorts) {
  const auto module = withRules(
      "rule f(X) => {X}:>Int +Int 1 requires isInt(X)  rule f(X) => second(X) requires notBool "
      "isInt(X)");
  EXPECT_EQ(result(module, "f(1)"), "2");
  EXPECT_EQ(result(module, "f(pair(a, b))"), "b");
}

TEST(Rules, ExtendSortPredicates) {
  const auto module =
      withRules("syntax KResult ::= Int  rule isKResult(a) => true  rule f(X) => isKResult(X)");
  EXPECT_EQ(result(module, "f(a)"), "true");
  EXPECT_EQ(result(module, "f(1)"), "true");
  EXPECT_EQ(result(module, "f(b)"), "false");
}

TEST(Rules, MatchRecords) {
  EXPECT_EQ(result(withRules("rule pair(... second: a => b)"), "pair(1, a)"), "pair(1,b)");
}

TEST(Rules, MatchListsByIndex) {
  const auto module = withRules(R"(
    syntax Exp ::= at(List, Int) [function]
    rule at(_:List [ I <- X:Exp ], I) => X
    rule at(_, _) => c [owise]
    rule f(I:Int) => at(ListItem(a) ListItem(b), I))");
  EXPECT_EQ(result(module, "f(1)"), "b");
  EXPECT_EQ(result(module, "f(2)"), "c");
}

TEST(Macros, ExpandInProgramsAndRules) {
  const auto module = withRules(
      "syntax Exp ::= twice(Exp) [macro]  rule twice(X) => pair(X, X)  rule f(twice(X)) => "
      "twice(f(X))");
  EXPECT_EQ(result(module, "f(twice(1))"), "pair(f(1),f(1))");
}

TEST(Macros, RecurOnlyWhenAsked) {
  const std::string rule = "rule peel(f(X)) => peel(X)";
  EXPECT_EQ(result(withRules("syntax Exp ::= peel(Exp) [macro] " + rule), "peel(f(f(a)))"),
            "peel(f(a))");
  EXPECT_EQ(result(withRules("syntax Exp ::= peel(Exp) [macro-rec] " + rule), "peel(f(f(a)))"),
            "peel(a)");
}

TEST(Macros, RespectSorts) {
  EXPECT_EQ(result(withRules("rule f(_:Int) => a [macro]"), "pair(f(1), f(b))"), "pair(a,f(b))");
}

TEST(Macros, StandForPatterns) {
  const auto module = withRules(
      "syntax Exp ::= starting(Exp) [macro]  rule starting(X) => pair(X, ?_)  rule f(starting(X)) "
      "=> X");
  EXPECT_EQ(result(module, "f(pair(a, b))"), "a");
}

TEST(Macros, AliasesFoldBack) {
  const auto module = withRules(
      "syntax Exp ::= twice(Exp) [alias]  rule twice(X) => pair(X, X)  rule f(X) => pair(X, "
      "pair(X, X))");
  EXPECT_EQ(result(module, "f(a)"), "pair(a,twice(a))");
}

TEST(Axioms, RulesMatchModuloThem) {
  const auto module = withRules(
      R"(syntax Exp ::= "none" | Exp "+" Exp [assoc, comm, unit(none)]  rule f(N:Int + N + _) => N)");
  EXPECT_EQ(result(module, "f(1 + 2 + a + 2)"), "2");
}

TEST(Axioms, AnywhereRulesApplyWithinChains) {
  EXPECT_EQ(result(withRules(R"(syntax Exp ::= "none" | Exp "+" Exp [assoc, comm, unit(none)]
                           rule N:Int + N => none [anywhere]  rule f(X) => X + 3)"),
                   "f(1 + 2 + 3 + 1)"),
            "2");
  EXPECT_EQ(
      result(
          withRules(
              R"(syntax Exp ::= Exp "." Exp [assoc]  rule a . b => c [anywhere]  rule f(X) => a . X)"),
          "f(b . b . a . b . a)"),
      "c.b.c.a");
  EXPECT_EQ(
      result(withRules("syntax Exp ::= both(Exp, Exp) [comm]  rule both(a, X) => X [anywhere]"),
             "both(1, a)"),
      "1");
}

TEST(Rules, SkipClaimsAndSimplifications) {
  EXPECT_EQ(result(withRules("claim a => b  rule a => c [simplification]"), "a"), "a");
}

TEST(Rules, ReportMistakes) {
  EXPECT_TRUE(rejects(withRules("rule f(N +Int 1) => N"), "variable", "rule f(N"));
  EXPECT_TRUE(rejects(withRules("rule a => #fun(b)(b)"), "rewrites nothing", "#fun"));
  EXPECT_TRUE(rejects(withRules("rule f(Value) => Valeu"), "`Valeu` is not bound", "Valeu"));
  EXPECT_TRUE(rejects(withRules("rule a => f(_)"), "`_` has no value", "_)"));
  EXPECT_TRUE(rejects(withRules("rule a => f(?X)"), "symbolic", "?X"));
  EXPECT_TRUE(rejects(withRules("rule f(a)"), "rewrites nothing", "f(a)"));
  EXPECT_TRUE(rejects(withRules("rule f(a => b) => c"), "another rewrite", "a => b"));
  EXPECT_TRUE(rejects(withRules("rule a => b #Or c"), "only in patterns", "b #Or"));
  EXPECT_TRUE(
      rejects(withRules("rule a => b [priority(high)]"), "a priority is a number", "priority"));
  EXPECT_TRUE(rejects(withRules("rule a => !B:Bool"), "no fresh values", "!B"));
  EXPECT_TRUE(
      rejects(withRules("rule _:Int => a [anywhere]"), "must start with a constructor", "_:Int"));
  EXPECT_TRUE(rejects(withRules("rule f(X) => X requires true [macro]"), "cannot have a condition",
                      "true"));
  EXPECT_TRUE(
      rejects(withRules("syntax Exp ::= g(Exp) [macro-rec]  rule g(X) => g(X)  rule a => g(b)"),
              "does not end", "g(X)"));
}

TEST(Macros, MustExpandInRules) {
  EXPECT_TRUE(rejects(withRules("syntax Exp ::= g(Exp) [macro]  rule g(a) => b  rule f(X) => g(X)"),
                      "no rule of this macro", "g(X)"));
}

TEST(Symbols, ReportMistakes) {
  EXPECT_TRUE(rejects(withRules("syntax Exp ::= g(Int, Exp) [binder]"), "a variable as its first",
                      "binder"));
  EXPECT_TRUE(rejects(withRules("syntax Loc [name]  syntax Loc ::= \"null\""),
                      "cannot have constructors", "\"null\""));
  EXPECT_TRUE(rejects(withRules("syntax Exp ::= g(Exp, Int) [assoc]"),
                      "two arguments of its own sort", "assoc"));
  EXPECT_TRUE(
      rejects(withRules("syntax Exp ::= g(Exp, Exp) [assoc, unit(z)]"), "no constant `z`", "unit"));
  EXPECT_TRUE(rejects(withRules("syntax Exp ::= g(Exp, Exp) [assoc, comm, idem]"), "not supported",
                      "idem"));
}

}  // namespace
}  // namespace kiln::testing
