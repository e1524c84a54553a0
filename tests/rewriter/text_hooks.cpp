#include "rewriter/builtins/literals.hpp"
#include "rewriter/term/blob.hpp"
#include "tests/rewriter/hook_fixture.hpp"

namespace kiln {
namespace {

using TextHooks = HookTest;

std::string q(std::string_view text) { return quoteString(text); }
std::string b(std::string_view bytes) { return 'b' + quoteString(bytes); }

TEST(Literals, StringsReadBackAsTheyWereWritten) {
  std::string everyByte;
  for (int byte = 0; byte < 256; ++byte) everyByte += static_cast<char>(byte);
  EXPECT_EQ(unquoteString(quoteString(everyByte)), everyByte);
  EXPECT_EQ(quoteString("a\"\n\x01"), R"("a\"\n\x01")");
  EXPECT_EQ(unquoteString(R"("\u00e9\U0001F600")"), "\xC3\xA9\xF0\x9F\x98\x80");
  for (const char* bad :
       {R"("\q")", R"("\x1")", R"("\ud800")", R"("\U00110000")", R"("\")", "\""}) {
    EXPECT_FALSE(unquoteString(bad)) << bad;
  }
}

TEST(Literals, MalformedFloatsAreRefused) {
  for (const char* bad :
       {"", ".", "e1", "1e", "1.0x", "-NaN", "1p1x1", "1p53", " 1", "0x1", "inf"}) {
    EXPECT_FALSE(parseFloat(bad)) << bad;
  }
}

TEST_F(TextHooks, Searching) {
  const std::string text = q("abcabc");
  expect({{"STRING.find", {text, q("bc"), "2"}, "4"},
          {"STRING.find", {text, q("x"), "0"}, "-1"},
          {"STRING.find", {text, q("a"), "99"}, "-1"},
          {"STRING.find", {text, q("a"), "-9"}, "0"},
          {"STRING.rfind", {text, q("bc"), "3"}, "1"},
          {"STRING.rfind", {text, q("bc"), "99"}, "4"},
          {"STRING.rfind", {text, q("a"), "-1"}, "-1"},
          {"STRING.findChar", {text, q("cb"), "0"}, "1"},
          {"STRING.findChar", {text, q(""), "0"}, "-1"},
          {"STRING.rfindChar", {text, q("ab"), "5"}, "4"},
          {"STRING.countAllOccurrences", {q("aaaaa"), q("aa")}, "2"},
          {"STRING.countAllOccurrences", {text, q("")}, "undefined"}});
}

TEST_F(TextHooks, SlicingAndReplacing) {
  expect({{"STRING.substr", {q("hello"), "1", "3"}, q("el")},
          {"STRING.substr", {q("hello"), "5", "5"}, q("")},
          {"STRING.substr", {q("hello"), "3", "1"}, "undefined"},
          {"STRING.substr", {q("hello"), "0", "6"}, "undefined"},
          {"STRING.substr", {q("hello"), "-1", "2"}, "undefined"},
          {"STRING.replaceAll", {q("aXa"), q("a"), q("aa")}, q("aaXaa")},
          {"STRING.replaceFirst", {q("aXa"), q("a"), q("")}, q("Xa")},
          {"STRING.replace", {q("aaa"), q("a"), q("b"), "2"}, q("bba")},
          {"STRING.replace", {q("aaa"), q("a"), q("b"), "-1"}, "undefined"},
          {"STRING.replace", {q("a"), q(""), q(""), "99999999999"}, "limit"}});
}

TEST_F(TextHooks, CharactersAreBytes) {
  expect({{"STRING.length", {R"("\u00e9")"}, "2"},
          {"STRING.ord", {q("\xff")}, "255"},
          {"STRING.ord", {q("")}, "undefined"},
          {"STRING.chr", {"10"}, q("\n")},
          {"STRING.chr", {"256"}, "undefined"},
          {"STRING.lt", {q("z"), q("\xff")}, "true"},
          {"STRING.le", {q("a"), q("a")}, "true"},
          {"STRING.gt", {q("ab"), q("a")}, "true"},
          {"STRING.ge", {q("B"), q("a")}, "false"}});
}

TEST_F(TextHooks, IntegersTruthValuesAndTokens) {
  expect({{"STRING.string2int", {q("+007")}, "7"},
          {"STRING.string2int", {q(" 1")}, "undefined"},
          {"STRING.isInt", {q("-")}, "false"},
          {"STRING.int2string", {"-5"}, q("-5")},
          {"STRING.string2base", {q("-fF"), "16"}, "-255"},
          {"STRING.string2base", {q("2"), "2"}, "undefined"},
          {"STRING.base2string", {"35", "36"}, q("z")},
          {"STRING.base2string", {"1", "37"}, "undefined"},
          {"STRING.string2bool", {q("True")}, "undefined"},
          {"STRING.bool2string", {"false"}, q("false")},
          {"STRING.string2token", {q("x")}, "x"},
          {"STRING.token2string", {"x"}, q("x")},
          {"STRING.token2string", {"[1]"}, "undefined"},
          {"STRING.freshToken", {"3"}, "_3"}});
}

TEST_F(TextHooks, Floats) {
  expect({{"STRING.float2string", {"-1.5"}, q("-0.15000000000000000e1")},
          {"STRING.float2string", {"1f"}, q("0.100000000e1f")},
          {"STRING.string2float", {q("-0.15000000000000000e1")}, "-1.5"},
          {"STRING.string2float", {q(".5")}, "0.5"},
          {"STRING.isFloat", {q("1.5.")}, "false"},
          {"STRING.floatShortest", {"10.0"}, q("10.0")},
          {"STRING.floatScientific", {"1.5"}, q("1.5")},
          {"STRING.floatScientific", {"10.0"}, q("1.0e+1")},
          {"STRING.floatScientific", {"-0.1"}, q("-1.0000000000000001e-1")},
          {"STRING.floatScientific", {"-0.0"}, q("0.0")},
          {"STRING.floatScientific", {"1e999"}, q("Infinity")},
          {"STRING.floatFormat", {"2.345", q("%6.1Rf%%")}, q("   2.3%")},
          {"STRING.floatFormat", {"0.5", q("%.2e")}, q("5.00e-01")}});
  for (const char* format : {"%s", "%n", "%f %f", "%*f", "none", "%", "%9999999f"}) {
    EXPECT_EQ(call("STRING.floatFormat", {"1.0", q(format)}), "undefined") << format;
  }
}

TEST_F(TextHooks, ByteArrays) {
  expect({{"BYTES.get", {b("a\xff"), "1"}, "255"},
          {"BYTES.get", {b("a"), "1"}, "undefined"},
          {"BYTES.update", {b("abc"), "1", "88"}, b("aXc")},
          {"BYTES.update", {b("abc"), "1", "256"}, "undefined"},
          {"BYTES.replaceAt", {b("abc"), "1", b("XY")}, b("aXY")},
          {"BYTES.replaceAt", {b("abc"), "2", b("XY")}, "undefined"},
          {"BYTES.memset",
           {b("abc"), "0", "2", "-1"},
           b("\xff\xff"
             "c")},
          {"BYTES.memset", {b("abc"), "0", "99999999999999", "0"}, "undefined"},
          {"BYTES.padLeft", {b("a"), "3", "46"}, b("..a")},
          {"BYTES.padRight", {b("abc"), "1", "46"}, b("abc")},
          {"BYTES.padRight", {b(""), "99999999999999", "0"}, "limit"},
          {"BYTES.substr", {b("abc"), "1", "3"}, b("bc")},
          {"BYTES.reverse", {b("abc")}, b("cba")},
          {"BYTES.concat", {b("a"), b("b")}, b("ab")},
          {"BYTES.bytes2hex", {b("\n\xff")}, q("0aff")},
          {"BYTES.encodeBytes", {q("UTF-16BE"), R"("\u20ac")"}, b("\x20\xac")},
          {"BYTES.decodeBytes", {q("UTF-16LE"), b("\xac\x20")}, q("\xe2\x82\xac")},
          {"BYTES.decodeBytes", {q("UTF-8"), b("\xff")}, "undefined"},
          {"BYTES.decodeBytes", {q("ASCII"), b("a")}, "undefined"}});
}

TEST_F(TextHooks, BytesAsIntegers) {
  const std::string big = "bigEndianBytes";
  const std::string little = "littleEndianBytes";
  const std::string withSign = "signedBytes";
  const std::string noSign = "unsignedBytes";
  for (const std::string& name : {big, little, withSign, noSign}) constructor(name, 0);
  expect({{"BYTES.bytes2int", {b("\x01\xff"), big, withSign}, "511"},
          {"BYTES.bytes2int", {b("\x01\xff"), little, withSign}, "-255"},
          {"BYTES.bytes2int", {b("\xff"), little, noSign}, "255"},
          {"BYTES.bytes2int", {b(""), little, withSign}, "0"},
          {"BYTES.int2bytes", {"3", "-2", big}, b("\xff\xff\xfe")},
          {"BYTES.int2bytes", {"1", "321", little}, b("A")},
          {"BYTES.int2bytesShortest", {"0", big, withSign}, b("")},
          {"BYTES.int2bytesShortest", {"128", big, noSign}, b("\x80")},
          {"BYTES.int2bytesShortest", {"128", big, withSign}, R"(b"\x00\x80")"},
          {"BYTES.int2bytesShortest", {"-128", big, withSign}, b("\x80")},
          {"BYTES.int2bytesShortest", {"-1", big, withSign}, b("\xff")},
          {"BYTES.int2bytesShortest", {"-1", big, noSign}, "undefined"}});
}

TEST_F(TextHooks, JsonKeepsOrderAndDigits) {
  const SortId list = signature.addSort("JSONs");
  constructor("JSONs", 2, list);
  constructor(".JSONs", 0, list);
  constructor("JSONnull", 0);
  constructor("JSONList", 1);
  constructor("JSONObject", 1);
  constructor("JSONEntry", 2);
  const std::string text = R"({"z":[1,-2.5,true,null,[]],"a\n":100000000000000000000,"z":{}})";
  const Owned value = apply("JSON.string2json", {makeString(text)});
  EXPECT_EQ(show(apply("JSON.json2string", {value})), q(text));
  expect({{"JSON.string2json", {q(" [ 1 ] ")}, "JSONList(JSONs(1 .JSONs))"},
          {"JSON.string2json", {q("[1,]")}, "undefined"},
          {"JSON.string2json", {q("")}, "undefined"},
          {"JSON.string2json", {q("1 2")}, "undefined"},
          {"JSON.json2string", {"NaN"}, "undefined"},
          {"JSON.json2string", {q("\xff")}, "undefined"}});
}

}  // namespace
}  // namespace kiln
