#include <gtest/gtest.h>

#include <algorithm>

#include "tests/semantics/front_end.hpp"

namespace kiln::tests {
namespace {

std::string errorIn(const std::string& sentences) { return FrontEnd(sentences).error; }

TEST(Files, MayRequireEachOtherAndTheLibrary) {
  FrontEnd front(Files{
      {"a.k",
       "requires \"sub/b.k\" require \"domains.md\" module A imports B rule b => 1 endmodule"},
      {"sub/b.k", "requires \"../a.k\" module B imports INT syntax KItem ::= \"b\" endmodule"}});
  EXPECT_EQ(front.last(), "=>(b, 1)");
  EXPECT_SAYS(FrontEnd(Files{{"a.k", "requires \"b.k\""}}).error, "a.k:1:10: error: cannot find");
}

TEST(Modules, FaultsAreLocated) {
  EXPECT_SAYS(errorIn("imports DOMAIN"), "did you mean `DOMAINS`?");
  EXPECT_SAYS(
      FrontEnd(Files{{"a.k", "module B imports A endmodule module A imports B endmodule"}}).error,
      "imports itself");
  EXPECT_SAYS(FrontEnd(Files{{"a.k", "module A endmodule module A endmodule"}}).error, "twice");
  EXPECT_SAYS(FrontEnd(Files{{"a.k", "module A"}}).error, "no `endmodule`");
}

TEST(Modules, PrivateSyntaxStaysHidden) {
  FrontEnd front(Files{{"c.k", R"(
    module A syntax KItem ::= "inner" endmodule
    module B imports private A syntax KItem ::= "open" | "shut" [private] rule inner => shut endmodule
    module C imports B endmodule)"}});
  EXPECT_EQ(front.rule("open => .K"), "=>(open, .K)");
  EXPECT_SAYS(front.rule("shut => .K"), "the module C cannot see `shut`");
  EXPECT_SAYS(front.rule("inner => .K"), "the module A declares it");
}

TEST(Modules, EachHasItsOwnLexicon) {
  EXPECT_EQ(FrontEnd(R"(syntax KItem ::= "B" | "I" | "M" rule B => I)").last(), "=>(B, I)");
}

TEST(Sentences, SeveralFaultsAreReportedAtOnce) {
  const std::string outer = errorIn("syntax exp\nsyntax Exp ::= Exp + Exp");
  EXPECT_SAYS(outer, "test.k:2:8: error: syntax error: expected a sort name");
  EXPECT_SAYS(outer, "test.k:3:20: error");
  const std::string inner = errorIn("rule 1 =>\nrule => 2");
  EXPECT_SAYS(inner, "test.k:2:10: error");
  EXPECT_SAYS(inner, "test.k:3:6: error");
}

TEST(Sentences, LabelsAndAttributes) {
  FrontEnd front(
      "rule [s<one]: 1 => 2 // rule \n [priority(3), smtlib((f \")\")), remark(\"a\\\"\")]");
  EXPECT_EQ(front.last(), "=>(1, 2)");
  const Attributes& attributes = front.definition.sentences.back().attributes;
  EXPECT_EQ(attributes.value("label"), "s<one");
  EXPECT_EQ(attributes.value("priority"), "3");
  EXPECT_EQ(attributes.value("smtlib"), "(f \")\")");
  EXPECT_EQ(attributes.value("remark"), "a\"");
}

TEST(Sentences, FinalBracketsMayBeATerm) {
  EXPECT_EQ(FrontEnd(R"(syntax KItem ::= "key" rule M:Map => M[key])").last(),
            "=>(M:Map, _[_](M:Map, key))");
}

TEST(Sentences, KeywordsInStringsDoNotEndARule) {
  EXPECT_EQ(FrontEnd(R"(rule 1 => " rule // ")").last(), R"(=>(1, " rule // "))");
}

TEST(Sentences, ProofsAreSkipped) {
  EXPECT_EQ(FrontEnd("rule 1 => 2 claim ? rule ? [simplification]").last(), "=>(1, 2)");
  EXPECT_SAYS(errorIn("rule 1 => #Bottom"), "`#Bottom` is not supported");
}

TEST(Declarations, FaultsAreLocated) {
  EXPECT_SAYS(errorIn("syntax Exp ::= Strng"), "did you mean `String`?");
  EXPECT_SAYS(errorIn("syntax A ::= B syntax B ::= A"), "the subsorts form a cycle");
  EXPECT_SAYS(errorIn(R"k(syntax A ::= "(" Int ")" [bracket])k"), "exactly one term, of sort A");
  EXPECT_SAYS(errorIn(R"(syntax A ::= List{A, ","})"), "a list of itself");
  EXPECT_SAYS(errorIn(R"(syntax KItem ::= List{Int, ","})"), "cannot be made a list");
  EXPECT_SAYS(errorIn(R"(syntax A ::= List{Int, ","} | List{Id, ";"})"), "already a list");
  EXPECT_SAYS(errorIn(R"(syntax #Layout ::= "/*" "*/")"), "[nested]");
  EXPECT_SAYS(errorIn("syntax Int = Bool"), "already names another sort");
  EXPECT_SAYS(errorIn("syntax A ::= K"), "above every sort");
  EXPECT_SAYS(errorIn("syntax A ::= f(Vector{8})"), "not supported");
  EXPECT_SAYS(errorIn("syntax A ::= f(NoCell)"), "there is no sort NoCell");
  EXPECT_SAYS(errorIn("syntax A ::= f(Int) [symbol(s)] | g() [symbol(s)]"), "`s` is taken");
  EXPECT_SAYS(errorIn("syntax A ::= f() [group(plus)] syntax left plsu"), "did you mean `plus`?");
  EXPECT_SAYS(errorIn("syntax A ::= f() [group(a)] > g() [group(b)] syntax priorities b > a"),
              "the priorities form a cycle");
  EXPECT_SAYS(errorIn("syntax A ::= r\"[a\" [token]"), "test.k:2:14: error: this regular");
  EXPECT_SAYS(errorIn("syntax lexical L = r\"{L}\" syntax A ::= r\"{L}\" [token]"), "by itself");
}

TEST(Declarations, LabelsAreMadeAsInK) {
  FrontEnd front(R"(syntax E ::= E "+" E syntax Es ::= List{E, ","} [symbol(es)])");
  const std::vector<Production>& all = front.definition.syntax.productions;
  ASSERT_GE(all.size(), 3U);
  const auto has = [&](std::string_view label) {
    return std::ranges::count(all, label, &Production::label);
  };
  EXPECT_EQ(has("_+__TEST_E_E_E"), 1);
  EXPECT_EQ(has("es"), 1);
  EXPECT_EQ(has(".List{\"es\"}"), 1);
}

TEST(Declarations, ASynonymMayBeGivenProductions) {
  EXPECT_EQ(FrontEnd("syntax N ::= f(N) [function] syntax N = Int rule f(X) => X").last(),
            "=>(f(X:Int), X:Int)");
}

TEST(Warnings, NameTheLikelyMistake) {
  EXPECT_EQ(FrontEnd("rule 1 => 2 [structural]").warnings(), "");
  EXPECT_SAYS(FrontEnd("rule 1 => 2 [lookup]").warnings(), "`lookup` has no meaning");
  EXPECT_EQ(FrontEnd("syntax A ::= f() [let] syntax left let").warnings(), "");
  EXPECT_EQ(errorIn("syntax A ::= f() [let] syntax left let"), "");
  EXPECT_SAYS(FrontEnd("rule 1 => 2 [priority(1), priority(2)]").warnings(), "only the first");
  EXPECT_SAYS(FrontEnd("syntax A ::= f() [total]").warnings(), "without `function`");
  EXPECT_SAYS(FrontEnd("syntax Map ::= m()").warnings(), "adds a constructor to Map");
  EXPECT_SAYS(errorIn("rule 1 => 2 [owsie]"), "did you mean `owise`?");
  EXPECT_SAYS(FrontEnd("syntax A ::= f() [deprecated] rule f() => 1").warnings(), "deprecated");
  EXPECT_SAYS(FrontEnd(Files{{"a.k", "module A syntax E ::= Int endmodule"}}).warnings(),
              "imports no module that declares it");
}

TEST(Configurations, BringMapsAndMayHoldNoText) {
  FrontEnd front(Files{
      {"a.k", R"(module A syntax Name ::= "" configuration <m> .Map </m> <n> </n> endmodule)"}});
  EXPECT_EQ(front.rule("<m> K |-> _ </m> <n> N </n>"),
            "#cells(<m>(_|->_(K:KItem, _:KItem)), <n>(N:Name))");
}

TEST(Configurations, DeclareCellsAndTheirSorts) {
  FrontEnd front(R"(
    syntax KItem ::= save(CallStackCell, TopCellFragment)
    configuration <top> <k> $PGM:Int </k> <call-stack multiplicity="*" type="Set"> 0 </call-stack> </top>)");
  EXPECT_EQ(
      front.rule("<top> C </top> <k> save(_, C) ...</k>"),
      "#cells(<top>(#cells(C:TopCellFragment)), <k>...(save(_:CallStackCell, C:TopCellFragment)))");
  EXPECT_EQ(front.rule(".CallStackCellSet => <call-stack> N </call-stack>"),
            "=>(.Bag, <call-stack>(N:Int))");
  EXPECT_SAYS(front.rule("<tpo> _ </tpo>"), "did you mean `<top>`?");
  EXPECT_SAYS(errorIn("configuration <a> 1 </b>"), "expected `</a>`");
  EXPECT_SAYS(errorIn("configuration <a> 1 </a> <a> 1 </a>"), "declared twice");
  EXPECT_SAYS(errorIn("configuration <a> <b/> </a>"), "no earlier configuration");
}

}  // namespace
}  // namespace kiln::tests
