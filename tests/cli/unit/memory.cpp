#include "cli/process/memory.hpp"

#include "cli/report/console.hpp"
#include "tests/cli/unit/scratch.hpp"

namespace kiln::cli {
namespace {

class UsableMemory : public InScratchFolder {
 protected:
  void write(const std::string& path, std::string_view text) const {
    std::filesystem::create_directories(std::filesystem::path(folder + path).parent_path());
    writeFile(folder + path, text);
  }
};

TEST_F(UsableMemory, IsTheLeastLimitOfTheGroupAndItsParents) {
  write("/proc/self/cgroup", "0::/outer/inner\n");
  write("/sys/fs/cgroup/outer/inner/memory.max", "max\n");
  write("/sys/fs/cgroup/outer/memory.max", "5000\n");
  write("/sys/fs/cgroup/memory.max", "9000\n");
  EXPECT_EQ(usableMemory(folder), 5000U);
}

TEST_F(UsableMemory, ReadsTheOlderHierarchyToo) {
  write("/proc/self/cgroup", "5:cpu:/\n4:memory:/not/mounted\n0::/\n");
  write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n");
  EXPECT_EQ(usableMemory(folder), 7000U);
}

TEST_F(UsableMemory, IsNeverMoreThanTheMachineHas) {
  const std::uint64_t physical = usableMemory(folder);
  write("/proc/self/cgroup", "4:memory:/\n");
  write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  EXPECT_EQ(usableMemory(folder), physical);
}

}  // namespace
}  // namespace kiln::cli
