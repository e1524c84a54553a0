// Each input in fuzz/seeds, mended findings among them, is accepted or refused as its name says.
#include <gtest/gtest.h>

#include <filesystem>

#include "cli/process/files.hpp"
#include "fuzz/targets.hpp"

namespace kiln::fuzz {
namespace {

namespace fs = std::filesystem;

/// Returns how many inputs the target has in the folder.
std::size_t replay(const Target& target, const fs::path& folder) {
  std::size_t count = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / target.name)) {
    const fs::path& file = entry.path();
    const bool isFaulty = file.filename().string().starts_with("bad-");
    EXPECT_EQ(accepts(target, cli::readFile(file).value()), !isFaulty) << file;
    ++count;
  }
  return count;
}

TEST(Fuzz, EachTargetGetsThroughItsSeeds) {
  for (const Target& target : targets()) {
    EXPECT_GT(replay(target, KILN_SOURCE_DIR "/fuzz/seeds"), 0U) << target.name;
  }
}

}  // namespace
}  // namespace kiln::fuzz
