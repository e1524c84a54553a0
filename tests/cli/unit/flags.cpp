#include "cli/options/flags.hpp"

#include <gtest/gtest.h>

#include "cli/load/bundled.hpp"
#include "cli/status.hpp"

namespace kiln::cli {
namespace {

TEST(Flags, SizesTakeBinaryUnits) {
  Flags flags;
  std::optional<std::uint64_t> bytes;
  const Flag& flag = flags.size("--size", bytes, "");
  const std::pair<const char*, std::uint64_t> sizes[] = {
      {"7", 7}, {"2k", 2048}, {"512MB", 512 << 20}, {"1.5GiB", 3 << 29}};
  for (const auto& [word, value] : sizes) {
    flag.accept(word);
    EXPECT_EQ(bytes, value) << word;
  }
  for (const char* word : {"", "M", "0", "-1G", "1X", "1GG", "nan", "1e30"}) {
    EXPECT_THROW(flag.accept(word), UsageError) << word;
  }
}

TEST(Flags, NumbersAreReadWholeOrRefused) {
  Flags flags;
  std::optional<std::uint64_t> count;
  std::optional<double> seconds;
  flags.count("-j", count, "", 1);
  flags.seconds("--timeout", seconds, "");
  for (const Flag& flag : flags.all()) {
    for (const char* word : {"", "0", "-1", "1x", " 1", "inf", "1e999"}) {
      EXPECT_THROW(flag.accept(word), UsageError) << flag.names << " " << word;
    }
  }
  EXPECT_THROW(flags.all()[0].accept("18446744073709551616"), UsageError);
}

TEST(Bundled, ALanguageIsNamedAfterItsFolder) {
  const EmbeddedFile files[] = {{"b/b.md"}, {"b/syntax.md"}, {"b/b-types.md"}, {"b/b.b"},
                                {"a/a.md"}, {"README.md"},   {"a/b.md"}};
  EXPECT_EQ(listBundledLanguages(files), "a, b, b-types");
  EXPECT_EQ(findBundledLanguage(files, "b-types").value().mainFile, "b/b-types.md");
  EXPECT_FALSE(findBundledLanguage(files, "syntax"));
}

}  // namespace
}  // namespace kiln::cli
