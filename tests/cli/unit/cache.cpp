#include "cli/store/cache.hpp"

#include <thread>

#include "cli/process/files.hpp"
#include "tests/cli/unit/scratch.hpp"

namespace kiln::cli {
namespace {

namespace fs = std::filesystem;

using CacheFolder = InScratchFolder;

TEST_F(CacheFolder, FindsTheLastThingStoredUnderAKey) {
  const Cache cache(folder + "/not/yet/made");
  EXPECT_EQ(cache.find("a"), std::nullopt);
  cache.store("a", "first");
  cache.store("b", "");
  cache.store("a", "second");
  EXPECT_EQ(cache.find("a"), "second");
  EXPECT_EQ(cache.find("b"), "");
}

TEST_F(CacheFolder, AnyChangedByteOrLostEndMakesAnEntryMissing) {
  const Cache cache(folder);
  cache.store("key", "some content");
  const std::string path = fs::directory_iterator(folder)->path();
  const std::string sound = readFile(path).value();
  for (std::size_t at = 0; at < sound.size(); ++at) {
    std::string changed = sound;
    changed[at] ^= 0x40;
    for (const std::string& damaged : {changed, sound.substr(0, at)}) {
      ASSERT_TRUE(replaceFile(path, damaged, 0600));
      EXPECT_EQ(cache.find("key"), std::nullopt) << at;
    }
  }
}

TEST_F(CacheFolder, AFolderThatCannotBeMadeKeepsNothing) {
  ASSERT_TRUE(replaceFile(folder + "/file", "", 0600));
  for (const Cache& cache : {Cache(folder + "/file"), Cache("")}) {
    cache.store("key", "content");
    EXPECT_EQ(cache.find("key"), std::nullopt);
  }
}

TEST_F(CacheFolder, KeepsWithinItsCapacityAndRemovesOnlyItsOwnFiles) {
  ASSERT_TRUE(replaceFile(folder + "/precious", std::string(5000, 'p'), 0600));
  const Cache cache(folder, 3500);
  for (int key = 0; key < 10; ++key) cache.store(std::to_string(key), std::string(1000, 'x'));
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 4);
  EXPECT_TRUE(isFile(folder + "/precious"));
}

TEST_F(CacheFolder, AReaderNeverSeesHalfOfAnEntry) {
  const Cache cache(folder);
  const auto storeAndFind = [&](char letter) {
    for (int round = 0; round < 50; ++round) {
      cache.store("key", std::string(100'000, letter));
      const std::string found = cache.find("key").value_or("missing");
      EXPECT_TRUE(found == std::string(100'000, found[0]));
    }
  };
  const std::jthread first(storeAndFind, 'a');
  const std::jthread second(storeAndFind, 'b');
}

}  // namespace
}  // namespace kiln::cli
