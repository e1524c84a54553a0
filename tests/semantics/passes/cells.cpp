#include "tests/semantics/passes/language.hpp"

namespace kiln::testing {
namespace {

constexpr std::string_view kCommands = R"(
  syntax Cmd ::= "go" | "stop" | put(Int) | get(Int) | Cmd ";" Cmd [right]
  rule A:Cmd ; B:Cmd => A ~> B
)";

std::string with(std::string_view sentences) {
  return std::string(kCommands) + std::string(sentences);
}

std::string nested(std::string_view rules) {
  return with(R"(
    configuration <top> <k> $PGM:Cmd </k>
      <state> <x> 1 </x> <y> 2 </y> <note multiplicity="?"> 0 </note> </state>
      <saved> .K </saved> </top> )" +
              std::string(rules));
}

std::string threaded(std::string_view rules) {
  return with(R"(
    configuration <threads> <thread multiplicity="*"> <k> $PGM:Cmd </k> <own> <id> 0 </id> </own> </thread> </threads>
                  <count> 0 </count>
    syntax Cmd ::= spawn(Int, Cmd)
    rule <k> spawn(N, C) => .K ...</k> (.Bag => <thread>... <k> C </k> <id> N </id> ...</thread>) )" +
              std::string(rules));
}

TEST(Cells, DefaultToK) { EXPECT_EQ(result(with("rule go => stop"), "go"), "stop"); }

TEST(Cells, ContextIsInferred) {
  const Final final =
      run(nested("rule <k> go => .K ...</k> <x> X => Y </x> <y> Y => X </y>"), "go");
  EXPECT_EQ(final["x"] + final["y"], "21");
}

TEST(Cells, RewriteWholeCellsOfDifferentParents) {
  const Final final = run(nested("rule <k> go </k> <x> X </x> => <k> X </k> <x> 5 </x>"), "go");
  EXPECT_EQ(final["k"] + final["x"] + final["y"], "152");
}

TEST(Cells, DotsStandForTheRest) {
  const Final final = run(with(R"(
    syntax Soup ::= Int | "none" | Soup "," Soup [assoc, comm, unit(none)]
    configuration <k> $PGM:Cmd </k> <l> ListItem(1) ListItem(2) ListItem(3) </l> <s> SetItem(2) SetItem(9) </s> <soup> (2, 4):Soup </soup>
    rule <k> go => .K ...</k> <l>... ListItem(N) => .List ...</l> <s>... SetItem(N) => .Set ...</s> <soup>... N:Int => none ...</soup>)"),
                          "go");
  EXPECT_EQ(final["l"] + final["s"] + final["soup"], "ListItem(1)ListItem(3)SetItem(9)4");
}

TEST(Cells, OptionalOnesComeAndGo) {
  const auto module = nested(R"(
    rule <k> put(N) => .K ...</k> (.Bag => <note> N </note>)
    rule <k> stop => .K ...</k> (<note> _ </note> => .Bag))");
  EXPECT_EQ(run(module, "go")["note"], "absent");
  EXPECT_EQ(run(module, "put(3)")["note"], "3");
  EXPECT_EQ(run(module, "put(3); put(4)")["k"], "put(4)");
  EXPECT_EQ(run(module, "put(3); stop; put(4)")["note"], "4");
}

TEST(Cells, FragmentsAreSavedAndRestored) {
  const auto module = nested(R"(
    syntax KItem ::= frame(K)
    rule <k> go => .K ...</k> <state> <x> _ </x> Rest </state> <saved> _ => frame(Rest) </saved>
    rule <k> put(N) => .K ...</k> <x> _ => N </x> <y> _ => N </y> (.Bag => <note> N </note>)
    rule <k> stop => .K ...</k> <state> <x> _ </x> (_ => Rest) </state> <saved> frame(Rest) => .K </saved>)");
  const Final final = run(module, "go; put(7); stop");
  EXPECT_EQ(final["x"] + final["y"] + final["note"], "72absent");
}

TEST(Cells, AreTermsToo) {
  const auto module = nested(R"(
    syntax StateCell ::= swapped(StateCell) [function]
    rule swapped(<state> <x> X </x> <y> Y </y> ...</state>) => <state> <x> Y </x> <y> X </y> </state>
    rule <k> go => .K ...</k> (S:StateCell => swapped(S))
    rule <k> stop => .K ...</k> (<state> _ </state> => initStateCell))");
  EXPECT_EQ(run(module, "go")["x"], "2");
  EXPECT_EQ(run(module, "go; stop")["x"], "1");
}

TEST(Cells, RepeatInEveryKindOfCollection) {
  const auto module = [](const std::string& type) {
    return with("configuration <k> $PGM:Cmd </k> <all> <one multiplicity=\"*\" " + type +
                R"(> <key> 0 </key> <hits> 0 </hits> </one> </all>
      rule <k> put(N) => .K ...</k> <all>... .Bag => <one> <key> N </key> ...</one> </all>
      rule <k> get(N) => .K ...</k> <key> N </key> <hits> H => H +Int N </hits>
      rule <k> stop => .K ...</k> (<one>... <hits> 0 </hits> ...</one> => .Bag))");
  };
  for (const char* type : {"", "type=\"Set\"", "type=\"List\"", "type=\"Map\""}) {
    const Final final = run(module(type), "put(1); put(2); put(3); get(2); get(3); get(2); stop");
    EXPECT_EQ(final["key"] + " " + final["hits"], "2|3 3|4") << type;
  }
  EXPECT_EQ(run(module(""), "put(1); put(1)")["key"], "1|1");
  EXPECT_EQ(run(module("type=\"Set\""), "put(1); put(1)")["key"], "1");
}

TEST(Cells, ListsKeepTheirOrder) {
  const auto module = with(R"(
    configuration <k> $PGM:Cmd </k> <queue> <job multiplicity="*" type="List"> 0 </job> </queue>
    rule <k> put(N) => .K ...</k> <queue>... .Bag => <job> N </job> </queue>
    rule <k> go => N </k> <queue> <job> N </job> => .Bag ...</queue>)");
  EXPECT_EQ(result(module, "put(5); put(3); put(4); go"), "5");
}

TEST(Cells, FunctionsTakeCollectionsApart) {
  const auto module = with(R"(
    configuration <k> $PGM:Cmd </k> <ns> <n multiplicity="*" type="Set"> 0 </n> </ns>
    syntax Int ::= sum(NsCell) [function]
    rule sum(<ns> <n> N </n> Rest </ns>) => N +Int sum(<ns> Rest </ns>)
    rule sum(<ns> .Bag </ns>) => 0
    rule <k> put(N) => .K ...</k> (.Bag => <n> N </n>)
    rule <k> go => sum(<ns> All </ns>) </k> <ns> All </ns>)");
  EXPECT_EQ(result(module, "put(1); put(2); put(4); go"), "7");
}

TEST(Cells, ComposeAcrossModulesAndTakeVariables) {
  const auto file =
      R"(module PART imports INT configuration <part> <n> $N:Int </n> </part> endmodule
    module TEST imports PART
      configuration <all> <k> $PGM:Int </k> <part/> </all>
      rule <k> A:Int => .K </k> <n> B => A +Int B </n>
    endmodule)";
  EXPECT_EQ(run(file, Trial{.program = "1", .variables = {{"N", "20 +Int 21"}}})["n"], "42");
  EXPECT_THROW(run(file, "1"), std::runtime_error);
}

TEST(Cells, StartWithFreshValues) {
  const Final final = run(R"(module PART imports INT configuration <a> !_:Int </a> endmodule
    module TEST imports PART imports BOOL
      configuration <k> $PGM:Bool </k> <a/> <b> !_:Int </b>
      rule _:Bool => !_:Int
    endmodule)",
                          "true");
  EXPECT_EQ(final["a"] + final["b"] + final["k"], "012");
}

TEST(Threads, SpawnAndEnd) {
  const Final final = run(threaded(R"(
    rule <k> go => .K ...</k> <id> I </id> <count> N => N +Int I </count>
    rule <thread>... <k> stop </k> ...</thread> => .Bag)"),
                          "spawn(1, go; stop); spawn(2, go); spawn(4, go; stop)");
  EXPECT_EQ(final["count"] + " " + final["id"], "7 0|2");
}

TEST(Threads, MeetInOneRule) {
  const auto module = threaded("rule <k> put(N) => .K ...</k> <k> get(_) => N ...</k>");
  EXPECT_EQ(result(module, "spawn(1, put(5)); get(0)"), ".K|5");
  EXPECT_EQ(result(module, "put(5); get(0)"), "put(5)~>get(0)");
}

TEST(Threads, RulesSeeThemAll) {
  const auto module = threaded(R"(
    rule <thread>... <k> stop </k> ...</thread> => .Bag
    rule <threads> <thread> <k> go => stop </k> ...</thread> </threads>
    rule <threads> .Bag </threads> <count> 0 => 1 </count>)");
  EXPECT_EQ(run(module, "spawn(1, stop); go")["count"], "1");
  EXPECT_EQ(run(module, "spawn(1, put(1)); go")["k"], "go|put(1)");
}

TEST(Threads, FunctionsReadTheirCallerFirst) {
  const auto module = threaded(R"(
    syntax Int ::= me() [function] | putBy(Int) [function]
    rule [[ me() => I ]] <id> I </id>
    rule [[ putBy(I) => N ]] <k> put(N) </k> <id> I </id>
    rule go => me()
    rule get(I) => putBy(I))");
  EXPECT_EQ(result(module, "spawn(1, go); spawn(2, go); go"), "0|1|2");
  EXPECT_EQ(result(module, "spawn(1, put(9)); get(1)"), "9|put(9)");
}

TEST(Threads, FunctionsSeeThemAllFromAnyOne) {
  const auto module = threaded(R"(
    syntax Int ::= census() [function] | count(ThreadsCell) [function]
    rule [[ census() => count(<threads> All </threads>) ]] <threads> All </threads>
    rule count(<threads> <thread> _ </thread> Rest </threads>) => 1 +Int count(<threads> Rest </threads>)
    rule count(<threads> .Bag </threads>) => 0
    rule go => census())");
  EXPECT_EQ(result(module, "spawn(1, stop); spawn(2, stop); go"), "3|stop|stop");
}

TEST(Patterns, FindEveryThread) {
  const Trial trial{.program = "spawn(1, put(5)); spawn(2, put(6)); put(7)",
                    .pattern = "<k> put(N) </k> <id> I </id> requires N >Int 5"};
  EXPECT_EQ(run(threaded(""), trial).solutions, (std::vector<std::string>{"0;7", "2;6"}));
}

std::string streaming(std::string_view attributes, std::string_view rules) {
  return with("configuration <k> $PGM:Cmd </k> <in stream=\"stdin\" " + std::string(attributes) +
              R"(> .List </in>
    <out stream="stdout"> .List </out> <err stream="stderr"> .List </err> )" +
              std::string(rules));
}

TEST(Streams, ReadWordsBySortAndWrite) {
  const auto module = streaming("", R"(
    rule <k> go ...</k> <in> ListItem(S:String) ListItem(N:Int) => .List ...</in> <out>... .List => ListItem(N +Int 1) ListItem(S) </out>
    rule <k> go => .K ...</k> <in> .List </in> <err> E => E ListItem("end") </err>)");
  const Final final = run(module, Trial{.program = "go", .input = " a 1\n22 2\n"});
  EXPECT_EQ(final.output + " " + final.errors, "2a322 end");
}

TEST(Streams, ReadLines) {
  const auto module = streaming(
      "lines=\"\"", "rule <k> go => S </k> <in> ListItem(_) ListItem(S:String) => .List ...</in>");
  EXPECT_EQ(run(module, Trial{.program = "go", .input = "a b\nc d\n"})["k"], "\"cd\"");
}

TEST(Streams, PatternsSeeTheBuffer) {
  const auto module =
      streaming("", "rule <k> put(N) => .K ...</k> <out>... .List => ListItem(N) </out>");
  const Trial trial{.program = "put(1); put(2)",
                    .pattern = "<out>... ListItem(#buffer(S:String)) </out>"};
  EXPECT_EQ(run(module, trial).solutions, std::vector<std::string>{"\"12\""});
}

TEST(Cells, ReportMistakesInRules) {
  EXPECT_TRUE(rejects(nested("rule <state> <x> 1 => 2 </x> </state>"), "lacks its cell <y>",
                      "<state> <x> 1 =>"));
  EXPECT_TRUE(rejects(nested("rule <x> 1 => 2 </x> <x> 3 </x>"), "needs <x> twice", "<x> 3"));
  EXPECT_TRUE(rejects(nested("rule <state> <k> go => stop </k> ...</state>"), "not within <state>",
                      "<k> go"));
  EXPECT_TRUE(rejects(nested("rule <state> <x> 3 </x> => .Bag ...</state>"), "cannot add or remove",
                      "<state> <x> 3"));
  EXPECT_TRUE(rejects(threaded("rule <k> go => .K </k> <k> stop </k> <id> 1 </id>"),
                      "unclear which cells", "<"));
  EXPECT_TRUE(rejects(streaming("", "rule <in> .List => ListItem(1) ...</in>"), "front of an input",
                      "<in> .List =>"));
  EXPECT_TRUE(rejects(streaming("", "rule <out> ListItem(1) => .List ...</out>"), "output stream",
                      "<out> ListItem"));
  EXPECT_TRUE(rejects("configuration <n> $PGM:Int </n>  rule 1 => 2", "no such cell", "1 =>"));
}

TEST(Cells, ReportMistakesInConfigurations) {
  EXPECT_TRUE(
      rejects("configuration <k multiplicity=\"+\"> .K </k>", "cannot be \"+\"", "multiplicity"));
  EXPECT_TRUE(
      rejects("configuration <o stream=\"stdout\"> .Map </o>", "must hold a List", "stream"));
  EXPECT_TRUE(rejects("configuration <e exit=\"\"> true </e>", "must hold an Int", "exit"));
}

TEST(Heaps, AreReachedOnlyByKey) {
  const auto module =
      with("syntax Loc [name]  configuration <k> $PGM:Cmd </k> <h heap=\"\"> .Map </h> ");
  EXPECT_EQ(result(module + R"(
    rule <k> put(N) => !L:Loc ...</k> <h>... .Map => !L |-> N ...</h>
    rule <k> L:Loc => N ...</k> <h>... L |-> N ...</h>)",
                   "put(3)"),
            "3");
  EXPECT_TRUE(
      rejects(module + "rule <k> go => N </k> <h>... _ |-> N ...</h>", "heap", "rule <k> go"));
}

}  // namespace
}  // namespace kiln::testing
