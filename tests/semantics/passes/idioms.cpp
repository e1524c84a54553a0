// What large definitions written for K rely on, and its tutorial does not.
#include "tests/semantics/passes/language.hpp"

namespace kiln::testing {
namespace {

std::string withNote(std::string_view rules) {
  return R"(
    syntax Cmd ::= "add" | "drop" | "ask" | Cmd ";" Cmd [right]
    configuration <k> $PGM:Cmd </k> <desk> <pen> 1 </pen> <note multiplicity="?"> 0 </note> </desk>
    rule A:Cmd ; B:Cmd => A ~> B
    rule <k> add => .K ...</k> (.NoteCell => <note> 7 </note>)
    rule <k> drop => .K ...</k> (<note> _ </note> => .NoteCell)
  )" + std::string(rules);
}

TEST(OptionalCells, HaveANameForTheirAbsence) {
  const auto module = withNote("rule <k> ask => 0 </k> <desk> .NoteCell ...</desk>");
  EXPECT_EQ(run(module, "add")["note"], "7");
  EXPECT_EQ(result(module, "ask"), "0");
  EXPECT_EQ(result(module, "add; ask"), "ask");
  EXPECT_EQ(result(module, "add; drop; ask"), "0");
}

TEST(OptionalCells, AreValuesWhetherPresentOrNot) {
  const auto module = withNote(R"(
    syntax Int ::= read(NoteCell) [function]
    rule read(<note> N </note>) => N
    rule read(.NoteCell) => -1
    rule <k> ask => read(Note) </k> <desk> Note:NoteCell ...</desk>)");
  EXPECT_EQ(result(module, "ask"), "-1");
  EXPECT_EQ(result(module, "add; ask"), "7");
  EXPECT_EQ(
      result(withNote("syntax KItem ::= saw(NoteCell) rule <k> ask => saw(N) </k> N:NoteCell"),
             "ask"),
      "saw(.NoteCell)");
}

TEST(RepeatedCells, AreTakenApartByFunctions) {
  EXPECT_EQ(result(R"(
    configuration <k> $PGM:Int </k>
      <jars> <jar multiplicity="*" type="Map"> <id> 0 </id> <coins> 0 </coins> </jar> </jars>
    syntax Int ::= total(JarCellMap) [function]
    rule total(<jar> <coins> N </coins> ...</jar> Rest) => N +Int total(Rest)
    rule total(.JarCellMap) => 0
    rule <k> N => N -Int 1 </k> (.Bag => <jar> <id> N </id> <coins> N </coins> </jar>)
      requires N >Int 0
    rule <k> 0 => "sum" +String Int2String(total(Jars)) </k> <jars> Jars </jars>)",
                   "4"),
            "\"sum10\"");
}

TEST(TheRootCell, CanBeNamedAndRead) {
  constexpr std::string_view kModule = R"(
    imports K-REFLECTION
    configuration <k> $PGM:K </k> <n> 5 </n>
    syntax KItem ::= "copy" | "peek" | seen(K)
    rule <generatedTop> <k> copy => N </k> <n> N </n> </generatedTop>
    rule <k> peek => seen(#configuration) </k> <n> _ => 6 </n>
    rule seen(<generatedTop> <n> N </n> ...</generatedTop>) => N)";
  EXPECT_EQ(result(kModule, "copy"), "5");
  EXPECT_EQ(result(kModule, "peek"), "5");
  const Trial trial{.program = "1", .pattern = "<generatedTop> <n> N </n> ...</generatedTop>"};
  EXPECT_EQ(run(kModule, trial).solutions, std::vector<std::string>{"5"});
  EXPECT_TRUE(rejects(
      "rule <generatedTop> _ </generatedTop> => <generatedTop> ... <k> 1 </k> </generatedTop>",
      "around the whole rule", "<generatedTop> _"));
}

TEST(HookedSorts, AreCollectionsInTheirOwnNotation) {
  constexpr std::string_view kModule = R"(
    syntax Pile [hook(LIST.List)]
    syntax Pile ::= Pile Pile [function, left, hook(LIST.concat)]
                  | ".Pile" [function, hook(LIST.unit)] | card(Int) [function, hook(LIST.element)]
    syntax KItem ::= "deal" | hands(Pile, Pile)
    configuration <k> $PGM:K </k> <pile> card(1) card(2) card(3) </pile>
    rule <k> deal => hands(card(A) card(B), .Pile) </k> <pile> card(A) card(B) => .Pile ...</pile>)";
  EXPECT_EQ(result(kModule, "deal"), "hands(card(1)card(2),.Pile)");
}

std::string withHalves(std::string_view attributes) {
  return R"(
    syntax Size ::= Int | "huge"
    syntax Size ::= half(Size) [function)" +
         std::string(attributes) + R"(]
    syntax Int ::= half(Int) [function)" +
         std::string(attributes) + R"(]
    syntax KItem ::= shrink(Size)
    rule half(huge) => huge
    rule half(N:Int) => N /Int 2
    rule shrink(S) => half(S))";
}

TEST(OverloadedFunctions, GoByTheirArgumentsValues) {
  for (const char* attributes : {", overload(half)", ""}) {
    EXPECT_EQ(result(withHalves(attributes), "shrink(8)"), "4");
    EXPECT_EQ(result(withHalves(attributes), "shrink(huge)"), "huge");
  }
}

TEST(OverloadedConstructors, NeedOnlyShareTheirName) {
  constexpr std::string_view kModule = R"(
    syntax Val ::= Int | box(Val)
    syntax Exp ::= Val | "two" | box(Exp) [strict] | open(Exp) [strict]
    syntax KResult ::= Val
    rule two => 2
    rule open(box(V:Val)) => V)";
  EXPECT_EQ(result(kModule, "open(box(box(two)))"), "box(2)");
}

TEST(ParametricConstructors, HaveTheSortOfTheirArgument) {
  constexpr std::string_view kModule = R"(
    syntax {S} S ::= "again" S
    syntax Exp ::= Int | f(Exp)
    rule f(again E) => E)";
  EXPECT_EQ(result(kModule, "f(again 1)"), "1");
}

TEST(Locations, AreMatchedWithinOtherTerms) {
  constexpr std::string_view kModule = R"(
    imports K-LOCATIONS
    syntax Step [locations]
    syntax Step ::= "hop"
    syntax Steps ::= List{Step, ""}
    configuration <k> $PGM:Steps </k>
    rule _:Step #location(hop, _, _, Column, _, _) _:Steps => Column)";
  EXPECT_EQ(result(kModule, "hop  hop"), "6");
}

TEST(ConfigurationVariables, AreReadInTheirOwnModuleOrTheMainOne) {
  constexpr std::string_view kFile = R"(
    module TEST-SYNTAX imports INT-SYNTAX endmodule
    module WORDS syntax Word ::= r"[a-z]+!" [token] endmodule
    module HIDDEN imports private WORDS endmodule
    module TEST imports TEST-SYNTAX imports HIDDEN imports ID imports MAP
      syntax Word
      configuration <k> $PGM:Int </k> <env> $ENV:Map </env> <w parser="W, WORDS"> $W:Word </w>
    endmodule)";
  const Final last = run(kFile, {.program = "1", .variables = {{"ENV", "x |-> 2"}, {"W", "hi!"}}});
  EXPECT_EQ(last["env"], "x|->2");
  EXPECT_EQ(last["w"], "hi!");
}

TEST(Initializers, TakeTheirVariablesFromAMapAndHaveNoRules) {
  constexpr std::string_view kCells = "configuration <k> $PGM:K </k> <n> $N:Int </n> ";
  const std::string module = std::string(kCells) + R"k(
    rule <k> 1 => 2 </k> (<n> _ </n> => initNCell(#token("$N", "KConfigVar") |-> 8)))k";
  EXPECT_EQ(run(module, {.program = "1", .variables = {{"N", "7"}}})["n"], "8");
  EXPECT_TRUE(
      rejects(std::string(kCells) + "rule initNCell => <n> 3 </n>", "not supported", "initNCell"));
}

TEST(Casts, MayPickTheLeftSideOfAMacroOrAnEquation) {
  constexpr std::string_view kModule = R"k(
    syntax Exp ::= Int | "(" Int ")" [macro] | "go" | tagged(Int)
    syntax Int ::= twice(Int) [function]
    rule (I:Int):Exp => tagged(twice(I))
    rule twice(I):Int => I *Int 2)k";
  EXPECT_EQ(result(kModule, "(4)"), "tagged(8)");
}

TEST(Bindings, TakeAnElementForTheListThatHoldsIt) {
  constexpr std::string_view kModule = R"(
    syntax Ints ::= List{Int, ","} | single(Int) [function]
    syntax KItem ::= "go" | "back"
    rule single(I) => I
    rule go => #let I = single(3) #in I +Int 1
    rule back => #fun(I, _:Ints => I)(9))";
  EXPECT_EQ(result(kModule, "go"), "4");
  EXPECT_EQ(result(kModule, "back"), "9");
}

TEST(Parentheses, BelongToAProductionThatHasThem) {
  constexpr std::string_view kModule = R"k(
    syntax Ints ::= List{Int, ""}
    syntax Op ::= "push" Ints | "push" "(" Int ")"
    rule push(N) => N +Int 1)k";
  EXPECT_EQ(result(kModule, "push(1)"), "2");
  EXPECT_EQ(result(kModule, "push 1"), "push1");
  EXPECT_TRUE(rejects(R"(syntax E ::= Int | E "+" E | E "*" E  rule 0 => (1) + 2 * 3)", "ambiguous",
                      "(1) +"));
}

TEST(MapEntries, NeedNoBracketsBesideTheRest) {
  constexpr std::string_view kModule = R"(
    syntax KItem ::= "go" | keyOf(Map, KItem) [function]
    rule keyOf(_ K |-> V, V) => K
    rule go => keyOf(1 |-> 2 3 |-> .Map, .Map))";
  EXPECT_EQ(result(kModule, "go"), "3");
}

std::string evaluate(const std::string& term) {
  return result(
      "imports MINT imports BYTES syntax MInt{8} syntax MInt{72} syntax KItem ::= \"go\" "
      "rule go => " +
          term,
      "go");
}

TEST(MachineIntegers, WrapAround) {
  EXPECT_EQ(evaluate("-1p8 ~> 250p8 +MInt 3p8 *MInt 4p8 ~> 3p8 ^MInt 6p8 ~> ~MInt 1p8"),
            "255p8~>6p8~>217p8~>254p8");
  EXPECT_EQ(evaluate("0p72 -MInt 1p72"), "4722366482869645213695p72");
  EXPECT_EQ(evaluate("1p8 <<MInt 8p8 ~> 128p8 >>aMInt 200p8 ~> 128p8 >>lMInt 7p8"),
            "0p8~>255p8~>1p8");
}

TEST(MachineIntegers, AreSignedOnlyToAnOperator) {
  EXPECT_EQ(evaluate("-7p8 /sMInt 2p8 ~> -7p8 %sMInt 2p8 ~> -7p8 /uMInt 2p8 ~> -128p8 /sMInt -1p8"),
            "253p8~>255p8~>124p8~>128p8");
  EXPECT_EQ(evaluate("-1p8 <sMInt 0p8 ~> -1p8 <uMInt 0p8 ~> sMaxMInt(-1p8, 1p8)"),
            "true~>false~>1p8");
  EXPECT_EQ(evaluate("MInt2Signed(128p8) ~> MInt2Unsigned(128p8) ~> sminMInt(8) ~> umaxMInt(8) ~> "
                     "soverflowMInt(8, 128) ~> uoverflowMInt(8, 128)"),
            "-128~>128~>-128~>255~>true~>false");
}

TEST(MachineIntegers, ConvertToTheWidthOfTheirPlace) {
  EXPECT_EQ(evaluate("Int2MInt(257) +MInt 0p8 ~> roundMInt(-1p8)::MInt{72} ~> "
                     "MInt2Signed(signExtendMInt(-2p8)::MInt{72})"),
            "1p8~>255p72~>-2");
  EXPECT_EQ(evaluate("Bytes2MInt(MInt2Bytes(258p72))::MInt{72} ~> b\"ab\"[1p8] ~> "
                     "size(ListItem(0)) ~> (ListItem(5) ListItem(6))[1p8]"),
            "258p72~>98p8~>1~>6");
}

TEST(MachineIntegers, AreLiteralsOfProgramsAndPatterns) {
  constexpr std::string_view kModule = R"(
    imports MINT
    syntax KItem ::= test(MInt{8})
    rule test(255p8) => true
    rule test(X:MInt{8}) => X [owise])";
  EXPECT_EQ(result(kModule, "test(-1p8)"), "true");
  EXPECT_EQ(result(kModule, "test(258p8)"), "2p8");
  EXPECT_TRUE(rejects("syntax MInt{0}", "not supported", "MInt{0}"));
}

}  // namespace
}  // namespace kiln::testing
