#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "semantics/source/markdown.hpp"
#include "semantics/source/text.hpp"
#include "tests/semantics/front_end.hpp"

namespace kiln::tests {
namespace {

using namespace std::string_literals;

TEST(Decoding, EveryEncodingGivesTheSameText) {
  const std::string text = "é“\nb\n";
  EXPECT_EQ(decodeText(text), text);
  EXPECT_EQ(decodeText("\xEF\xBB\xBFé“\r\nb\r\n"), text);
  EXPECT_EQ(decodeText("\xE9\x93\rb\r"), text);
  EXPECT_EQ(decodeText("\xFF\xFE\xE9\0\x1C\x20\n\0b\0\n\0"s), text);
  EXPECT_EQ(decodeText("\xFE\xFF\0\xE9\x20\x1C\0\n\0b\0\n"s), text);
  EXPECT_EQ(decodeText("\xE9\0\x1C\x20\n\0b\0\n\0"s), text);
  EXPECT_EQ(decodeText("\xFF\xFE\x3D\xD8\x00\xDE"s), "😀");
  EXPECT_EQ(decodeText("\x7F"
                       "ELF\0\0\0\0\0"s),
            std::nullopt);
}

TEST(Reading, WhatIsNotTextGetsOneLine) {
  const std::string folder = ::testing::TempDir() + "kiln source test";
  std::filesystem::create_directories(folder);
  std::ofstream(folder + "/binary") << "ab\0\0\0"s;
  const auto read = [](const std::string& path) {
    return FrontEnd::attempt([&] { return std::to_string(Sources().read(path)); });
  };
  EXPECT_EQ(read(folder), "error: cannot read " + folder + ": it is a folder\n");
  EXPECT_SAYS(read(folder + "/binary"), "it is a binary file");
  EXPECT_SAYS(read(folder + "/none"), "there is no such file");
  std::filesystem::remove_all(folder);
  EXPECT_EQ(FrontEnd(Files{{"empty.k", " \n"}}).error, "error: empty.k is empty\n");
}

TEST(Diagnostic, MarksCharactersNotBytes) {
  Sources sources;
  const FileId file = sources.add("f.k", "one\n\té two\n");
  EXPECT_EQ(render(sources, {{file, 8, 11}, "bad", "mend it"}),
            "f.k:2:4: error: bad\n"
            "   2 |     é two\n"
            "     |       ^^^\n"
            "     = help: mend it\n");
}

TEST(Diagnostic, ShowsOnlyPartOfALongLine) {
  Sources sources;
  const FileId file = sources.add("f", std::string(100'000, 'x'));
  EXPECT_LT(render(sources, {{file, 50'000, 90'000}, "bad"}).size(), 600U);
}

TEST(Diagnostic, SuggestsOnlyANearWord) {
  EXPECT_EQ(suggest("whlie", {"if", "while"}), "did you mean `while`?");
  EXPECT_EQ(suggest("for", {"if", "while"}), "");
}

TEST(Markdown, SelectsBlocksAndKeepsOffsets) {
  const std::string page = "x\n```k\nA\n```\n~~~{.k .old}\nB\n~~~\n````\n```k\nC\n```\n````\n";
  const auto chosen = [&](std::string_view selector) {
    std::string code = selectCodeBlocks(page, selector).value();
    EXPECT_EQ(code.size(), page.size());
    std::erase_if(code, isBlank);
    return code;
  };
  EXPECT_EQ(chosen("k"), "AB");
  EXPECT_EQ(chosen("k & !old"), "A");
  EXPECT_EQ(chosen("none | (old)"), "B");
  EXPECT_EQ(selectCodeBlocks(page, "k &"), std::nullopt);
}

TEST(Markdown, ARuleMaySpanBlocks) {
  FrontEnd front(Files{
      {"a.md",
       "```k\nmodule A imports INT\nrule 1\n```\nThe rule goes on.\n```k\n=> 2\nendmodule\n```"}});
  EXPECT_EQ(front.last(), "=>(1, 2)");
}

}  // namespace
}  // namespace kiln::tests
