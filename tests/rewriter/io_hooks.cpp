#include <filesystem>

#include "rewriter/builtins/literals.hpp"
#include "rewriter/term/blob.hpp"
#include "tests/rewriter/hook_fixture.hpp"

namespace kiln {
namespace {

class IoHooks : public HookTest {
 protected:
  IoHooks() {
    for (const char* name : {"#EOF", "#EBADF", "#ENOENT", "#EINVAL"}) constructor(name, 0);
    constructor("#unknownIOError", 1);
    constructor("#tempFile", 2);
    constructor("#systemResult", 3);
  }

  void useHost(HostOptions options) {
    options.sink = [this](int descriptor, std::string_view text) { sent[descriptor] += text; };
    host = std::make_unique<Host>(std::move(options));
  }
  Owned temporaryFile() {
    return apply("IO.mkstemp", {makeString(::testing::TempDir() + "kiln-XXXXXX")});
  }

  std::string sent[3];
};

TEST_F(IoHooks, AFileIsWrittenSoughtAndRead) {
  const Owned file = temporaryFile();
  const std::string path = show(file.get()[0]);
  const std::string fd = show(file.get()[1]);
  expect({{"IO.write", {fd, "\"hell\""}, ".K"},
          {"IO.putc", {fd, "111"}, ".K"},
          {"IO.tell", {fd}, "5"},
          {"IO.getc", {fd}, "#EOF"},
          {"IO.read", {fd, "9"}, "\"\""},
          {"IO.seek", {fd, "1"}, ".K"},
          {"IO.read", {fd, "2"}, "\"el\""},
          {"IO.seekEnd", {fd, "-1"}, ".K"},
          {"IO.getc", {fd}, "111"},
          {"IO.seek", {fd, "-1"}, "#EINVAL"},
          {"IO.lock", {fd, "5"}, ".K"},
          {"IO.unlock", {fd, "5"}, ".K"},
          {"IO.close", {fd}, ".K"},
          {"IO.close", {fd}, "#EBADF"}});
  const std::string reader = call("IO.open", {path, "\"r\""});
  expect({{"IO.read", {reader, "99"}, "\"hello\""},
          {"IO.write", {reader, "\"x\""}, "#EBADF"},
          {"IO.open", {path, "\"q\""}, "#EINVAL"},
          {"IO.open", {path, "\"wx\""}, "#unknownIOError(17)"},
          {"IO.remove", {path}, ".K"},
          {"IO.open", {path}, "#ENOENT"},
          {"IO.open", {R"("a\x00b")"}, "undefined"}});
}

TEST_F(IoHooks, AProgramReachesOnlyItsOwnFilesWhichEndWithIt) {
  const Owned file = temporaryFile();
  std::unique_ptr<Host> owner = std::move(host);
  useHost({});
  EXPECT_EQ(call("IO.write", {show(file.get()[1]), "\"x\""}), "#EBADF");
  EXPECT_TRUE(std::filesystem::exists(blobBytes(file.get()[0])));
  owner.reset();
  EXPECT_FALSE(std::filesystem::exists(blobBytes(file.get()[0])));
}

TEST_F(IoHooks, AShellCommandNeedsPermission) {
  const std::string command = quoteString("echo out; echo err >&2; exit 3");
  EXPECT_EQ(call("IO.system", {command}), "undefined");
  useHost({.allowShell = true});
  EXPECT_EQ(call("IO.system", {command}), R"(#systemResult(3 "out\n" "err\n"))");
}

TEST_F(IoHooks, OutputIsSentOrCaptured) {
  useHost({});
  expect({{"STREAM.write", {"1", "[\"a\" 1]"}, "\"\""}, {"IO.logString", {"\"b\""}, ".K"}});
  useHost({.live = false});
  EXPECT_EQ(call("STREAM.write", {"1", "[\"c\" 2]"}), "\"c2\"");
  EXPECT_EQ(sent[1], "a1");
  EXPECT_EQ(sent[2], "b\n");
}

TEST_F(IoHooks, InputIsReadByPosition) {
  useHost({.input = " -12 ab\r\n\nend"});
  expect({{"STREAM.integer", {"0"}, "[-12 5]"},
          {"STREAM.integer", {"5"}, "[]"},
          {"STREAM.word", {"5"}, "[\"ab\" 8]"},
          {"STREAM.word", {"8"}, "[\"end\" 13]"},
          {"STREAM.word", {"13"}, "[]"},
          {"STREAM.line", {"0"}, "[\" -12 ab\" 9]"},
          {"STREAM.line", {"9"}, "[\"\" 10]"},
          {"STREAM.line", {"10"}, "[\"end\" 13]"},
          {"STREAM.line", {"13"}, "[]"},
          {"IO.read", {"0", "2"}, "\" -\""},
          {"IO.getc", {"0"}, "49"}});
}

}  // namespace
}  // namespace kiln
