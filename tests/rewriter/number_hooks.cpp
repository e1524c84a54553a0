#include "tests/rewriter/hook_fixture.hpp"

namespace kiln {
namespace {

const std::string kHuge = "100000000000000000000";

using NumberHooks = HookTest;

TEST_F(NumberHooks, EuclideanDivisionLeavesNoNegativeRemainder) {
  expect({{"INT.ediv", {"-7", "2"}, "-4"},
          {"INT.emod", {"-7", "2"}, "1"},
          {"INT.ediv", {"7", "-2"}, "-3"},
          {"INT.emod", {"7", "-2"}, "1"},
          {"INT.ediv", {"-7", "-2"}, "4"},
          {"INT.emod", {"-7", "-2"}, "1"},
          {"INT.ediv", {"-1", kHuge}, "-1"},
          {"INT.ediv", {"-1", "-" + kHuge}, "1"},
          {"INT.emod", {"-" + kHuge, "-3"}, "2"},
          {"INT.ediv", {"-4611686018427387904", "-1"}, "4611686018427387904"},
          {"INT.ediv", {"1", "0"}, "undefined"},
          {"INT.emod", {kHuge, "0"}, "undefined"},
          {"INT.divides", {"3", "-9"}, "true"},
          {"INT.divides", {"9", "3"}, "false"},
          {"INT.divides", {"0", "0"}, "undefined"}});
}

TEST_F(NumberHooks, Powers) {
  expect({{"INT.pow", {"10", "20"}, kHuge},
          {"INT.pow", {"0", "0"}, "1"},
          {"INT.pow", {"-1", kHuge}, "1"},
          {"INT.pow", {"-1", kHuge + "1"}, "-1"},
          {"INT.pow", {"2", "-1"}, "undefined"},
          {"INT.pow", {"2", kHuge}, "limit"},
          {"INT.powmod", {"3", kHuge, "7"}, "4"},
          {"INT.powmod", {"-2", "3", "5"}, "-3"},
          {"INT.powmod", {"3", "-1", "7"}, "5"},
          {"INT.powmod", {"2", "-1", "4"}, "undefined"},
          {"INT.powmod", {"2", "2", "0"}, "undefined"},
          {"INT.log2", {"1023"}, "9"},
          {"INT.log2", {"0"}, "undefined"}});
}

TEST_F(NumberHooks, BitsAreInTwosComplement) {
  expect({{"INT.not", {"5"}, "-6"},
          {"INT.and", {"-1", kHuge}, kHuge},
          {"INT.or", {"-8", "3"}, "-5"},
          {"INT.xor", {"-1", "5"}, "-6"},
          {"INT.shl", {"-1", "64"}, "-18446744073709551616"},
          {"INT.shl", {"-3", "2"}, "-12"},
          {"INT.shl", {"0", kHuge}, "0"},
          {"INT.shl", {"1", kHuge}, "limit"},
          {"INT.shl", {"1", "-1"}, "undefined"},
          {"INT.shr", {"-5", "1"}, "-3"},
          {"INT.shr", {"-" + kHuge, kHuge}, "-1"},
          {"INT.shr", {"1", "-1"}, "undefined"},
          {"INT.bitRange", {"-1", "4", "8"}, "255"},
          {"INT.bitRange", {"180", "2", "4"}, "13"},
          {"INT.bitRange", {"5", "0", kHuge}, "5"},
          {"INT.bitRange", {"-5", "0", kHuge}, "limit"},
          {"INT.signExtendBitRange", {"180", "2", "4"}, "-3"},
          {"INT.signExtendBitRange", {"128", "0", "8"}, "-128"},
          {"INT.signExtendBitRange", {"-129", "0", "8"}, "127"},
          {"INT.signExtendBitRange", {"7", "0", "0"}, "0"}});
}

TEST_F(NumberHooks, ExtremesAndMagnitudes) {
  expect({{"INT.min", {kHuge, "3"}, "3"},
          {"INT.max", {kHuge, "3"}, kHuge},
          {"INT.abs", {"-" + kHuge}, kHuge},
          {"INT.gcd", {"-12", "18"}, "6"}});
}

TEST_F(NumberHooks, ASeedRepeatsItsRandomNumbers) {
  call("INT.srand", {"7"});
  const std::string first = call("INT.rand", {kHuge});
  EXPECT_NE(call("INT.rand", {kHuge}), first);
  call("INT.srand", {"7"});
  expect(
      {{"INT.rand", {kHuge}, first}, {"INT.rand", {"1"}, "0"}, {"INT.rand", {"0"}, "undefined"}});
}

TEST_F(NumberHooks, AHookOnTheWrongProductionIsAnError) {
  expect({{"INT.abs", {"\"1\""}, "undefined"},
          {"INT.min", {"1"}, "undefined"},
          {"FLOAT.add", {"1.0", "1"}, "undefined"},
          {"RAT.add", {"x", "1"}, "undefined"}});
  EXPECT_EQ(findHook("INT.nothing"), nullptr);
}

TEST_F(NumberHooks, FloatsRoundInTheirOwnFormat) {
  expect({{"FLOAT.add", {"0.1", "0.2"}, "0.30000000000000004"},
          {"FLOAT.add", {"0.1f", "0.2f"}, "0.3f"},
          {"FLOAT.div", {"1p113x15", "3p113x15"}, "0.3333333333333333333333333333333333p113x15"},
          {"FLOAT.mul", {"1e38f", "10f"}, "Infinityf"},
          {"FLOAT.div", {"1e-45f", "4f"}, "0.0f"},
          {"FLOAT.round", {"0.1", "24", "8"}, "0.1f"},
          {"FLOAT.round", {"1.0", "1", "8"}, "undefined"},
          {"FLOAT.maxValue", {"53", "11"}, "1.7976931348623157e+308"},
          {"FLOAT.minValue", {"53", "11"}, "5e-324"},
          {"FLOAT.precision", {"1f"}, "24"},
          {"FLOAT.exponentBits", {"1p11x5"}, "5"},
          {"FLOAT.exponent", {"8.0"}, "3"},
          {"FLOAT.exponent", {"0.0"}, "-1023"},
          {"FLOAT.exponent", {"NaN"}, "1024"},
          {"FLOAT.int2float", {"9007199254740993", "53", "11"}, "9007199254740992.0"},
          {"FLOAT.int2float", {kHuge, "24", "8"}, "1e+20f"},
          {"FLOAT.float2int", {"2.5"}, "2"},
          {"FLOAT.float2int", {"-3.5"}, "-4"},
          {"FLOAT.float2int", {"1e20"}, kHuge},
          {"FLOAT.float2int", {"NaN"}, "undefined"}});
}

TEST_F(NumberHooks, FloatsHaveSpecialValues) {
  expect({{"FLOAT.div", {"-1.0", "0.0"}, "-Infinity"},
          {"FLOAT.div", {"0.0", "0.0"}, "NaN"},
          {"FLOAT.neg", {"0.0"}, "-0.0"},
          {"FLOAT.sub", {"0.0", "0.0"}, "0.0"},
          {"FLOAT.eq", {"0.0", "-0.0"}, "true"},
          {"FLOAT.ne", {"NaN", "NaN"}, "true"},
          {"FLOAT.le", {"NaNf", "1f"}, "false"},
          {"FLOAT.lt", {"0.1", "0.1f"}, "true"},
          {"FLOAT.gt", {"2.0", "1.0"}, "true"},
          {"FLOAT.ge", {"1.0", "2.0"}, "false"},
          {"FLOAT.sign", {"-0.0"}, "true"},
          {"FLOAT.isNaN", {"NaNf"}, "true"},
          {"FLOAT.isInfinite", {"1e400p113x15"}, "false"},
          {"FLOAT.isInfinite", {"1e400"}, "true"},
          {"FLOAT.max", {"NaN", "1.0"}, "1.0"},
          {"FLOAT.min", {"0.0", "-0.0"}, "-0.0"}});
}

TEST_F(NumberHooks, FloatMathematics) {
  expect({{"FLOAT.rem", {"5.0", "3.0"}, "-1.0"},
          {"FLOAT.pow", {"2.0", "-2.0"}, "0.25"},
          {"FLOAT.root", {"-27.0", "3"}, "-3.0"},
          {"FLOAT.sqrt", {"-1.0"}, "NaN"},
          {"FLOAT.floor", {"-1.5"}, "-2.0"},
          {"FLOAT.ceil", {"-1.5"}, "-1.0"},
          {"FLOAT.trunc", {"1.9"}, "1.0"},
          {"FLOAT.abs", {"-2.0"}, "2.0"},
          {"FLOAT.exp", {"1.0"}, "2.718281828459045"},
          {"FLOAT.log", {"0.0"}, "-Infinity"},
          {"FLOAT.sin", {"1.0"}, "0.8414709848078965"},
          {"FLOAT.cos", {"0.0"}, "1.0"},
          {"FLOAT.tan", {"1.0"}, "1.5574077246549023"},
          {"FLOAT.asin", {"2.0"}, "NaN"},
          {"FLOAT.acos", {"-1.0"}, "3.141592653589793"},
          {"FLOAT.atan", {"1.0"}, "0.7853981633974483"},
          {"FLOAT.atan2", {"0.0", "-1.0"}, "3.141592653589793"}});
}

TEST_F(NumberHooks, RationalsAreInLowestTerms) {
  constructor("#fraction", 2);
  expect({{"RAT.div", {"6", "-4"}, "#fraction(-3 2)"},
          {"RAT.div", {"6", "3"}, "2"},
          {"RAT.div", {"1", "0"}, "undefined"},
          {"RAT.pow", {"-2", "-3"}, "#fraction(-1 8)"},
          {"RAT.pow", {"0", "-1"}, "0"},
          {"RAT.pow", {"2", kHuge}, "limit"}});
  const Owned third = apply("RAT.div", {read("1"), read("3")});
  const Owned half = apply("RAT.div", {read("1"), read("2")});
  EXPECT_EQ(show(apply("RAT.add", {half, half})), "1");
  EXPECT_EQ(show(apply("RAT.sub", {third, half})), "#fraction(-1 6)");
  EXPECT_EQ(show(apply("RAT.lt", {third, half})), "true");
  EXPECT_EQ(show(apply("RAT.max", {third, half})), "#fraction(1 2)");
  EXPECT_EQ(show(apply("RAT.rat2float", {third, read("24"), read("8")})), "0.33333334f");
}

}  // namespace
}  // namespace kiln
