#include "semantics/printer/printer.hpp"

#include <gtest/gtest.h>

#include "configurations/cell_terms.hpp"
#include "rewriter/builtins/host.hpp"
#include "semantics/printer/results.hpp"

namespace kiln {
namespace {

constexpr EmbeddedFile kShownFiles[] = {{"shown.k", R"k(
module SHOWN
  imports DOMAINS
  syntax Exp ::= Int | "(" Exp ")" [bracket] | f(Exps) | point(x: Int, y: Int)
               | "block" Exp "end" [format(%1%i%n%2%d%n%3%%)]
               > "-" Exp [symbol(minus)]
               > Exp "*" Exp [left, strict]
               > Exp "+" Exp [left, symbol(plus)]
  syntax Exps ::= List{Exp, ","} [symbol(exps)]
  syntax KResult ::= Int
  configuration <k> $PGM:K </k>
                <rows> <row multiplicity="*" type="Map"> <id> 0 </id> </row> </rows>
endmodule
)k"}};

class Printing : public ::testing::Test {
 protected:
  Owned term(const std::string& text) {
    Sources& sources = definition.sources();
    const Span span = sources.whole(sources.add("term", text));
    return definition.build(machine, definition.parsers().parseTerm(span));
  }
  std::string print(const std::string& text, PrintStyle style = PrintStyle::Pretty) {
    return printTerm(definition, term(text), style);
  }

  Definition definition{
      LoadOptions{.path = "shown.k", .bundled = kShownFiles, .pathIsBundled = true}};
  Host host;
  Machine machine{definition.engine(), host};
};

TEST_F(Printing, BracketsAreOnlyThoseThatAreNeeded) {
  EXPECT_EQ(print("((1 * 2) + 3) + (4 + 5) * (6 * 7)"), "1 * 2 + 3 + ( 4 + 5 ) * ( 6 * 7 )");
  EXPECT_EQ(print("1 |-> (2 |-> 3)"), "1 |-> ( 2 |-> 3 )");
}

TEST_F(Printing, OnlyThePrettyStyleEndsLists) {
  EXPECT_EQ(print("f(1, f(.Exps)) ~> 2"), "f ( 1 , f ( .Exps ) , .Exps ) ~> 2 ~> .K");
  EXPECT_EQ(print("f(1, f(.Exps)) ~> 2", PrintStyle::Line), "f(1, f()) ~> 2");
  EXPECT_EQ(print(".Exps", PrintStyle::Line), ".Exps");
}

TEST_F(Printing, FormatsAndRecords) {
  EXPECT_EQ(print("block block 1 end end"), "block\n  block\n    1\n  end%\nend%");
  EXPECT_EQ(print("block 1 end", PrintStyle::Program), "block 1 end");
  EXPECT_EQ(print("point(1, 2)"), "point (... x: 1 , y: 2 )");
}

TEST_F(Printing, OnlyListsKeepTheirOwnOrder) {
  EXPECT_EQ(print(R"(SetItem("a10") SetItem("b") SetItem("a9"))", PrintStyle::Line),
            R"(SetItem("a9") SetItem("a10") SetItem("b"))");
  EXPECT_EQ(print("ListItem(2) ListItem(1)"), "ListItem ( 2 )\nListItem ( 1 )");
}

TEST_F(Printing, AConfigurationShowsItsCellsAndFreezers) {
  const Owned program = term("(1 + 2) * 3");
  definition.initialize(machine, {{"PGM", program}});
  EXPECT_EQ(printTerm(definition, configurationTerm(definition.layout(), machine.slots())),
            "<generatedTop>\n  <k>\n    ( 1 + 2 ) * 3 ~> .K\n  </k>\n"
            "  <rows>\n    .RowCellMap\n  </rows>\n</generatedTop>");
  machine.run(1);
  EXPECT_EQ(printBrief(definition, machine.slot(0)), "1 + 2 ~> HOLE * 3");
}

TEST_F(Printing, ATreeHasALineANode) {
  EXPECT_EQ(print("- 1 + 2", PrintStyle::Tree), "plus\n  minus\n    1\n  2");
  EXPECT_EQ(print("1, 2, .Exps", PrintStyle::Tree), "exps\n  1\n  2");
}

TEST_F(Printing, ADeepTermNeedsNoStack) {
  constexpr std::size_t kDepth = 200'000;
  const SymbolId minus = *definition.signature().findSymbol("minus");
  Owned deep(Term::small(1));
  for (std::size_t level = 0; level < kDepth; ++level) deep = makeNode(minus, {deep});
  EXPECT_EQ(printTerm(definition, deep).size(), 2 * kDepth + 1);
  EXPECT_TRUE(printTerm(definition, deep, PrintStyle::Tree).ends_with(" [200000] 1"));
  EXPECT_EQ(printBrief(definition, deep, 5), "- - -...");
}

TEST(Results, AreDistinctAndInOrder) {
  EXPECT_EQ(printDisjunction({"-1", "2"}), "  2\n#Or\n  -1");
  EXPECT_EQ(printDisjunction({}), "#Bottom");
  EXPECT_EQ(printDisjunction({"x10", "x9\ny", "x10"}), "  x9\n  y\n#Or\n  x10");
}

}  // namespace
}  // namespace kiln
