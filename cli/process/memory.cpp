#include "cli/process/memory.hpp"

#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace kiln::cli {
namespace {

/// In a container the group's own folder may be missing, with its limit at the top instead.
void applyLimits(const std::string& mount, std::string group, const char* file,
                 std::uint64_t& bytes) {
  while (true) {
    std::uint64_t limit = 0;
    if (std::ifstream(mount + group + file) >> limit) bytes = std::min(bytes, limit);
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos) return;
    group.erase(slash);
  }
}

}  // namespace

std::uint64_t usableMemory(const std::string& root) {
  auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  std::ifstream groups(root + "/proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(std::getline(std::getline(groups, number, ':'), controllers, ':'), group)) {
    if (controllers.empty()) {
      applyLimits(root + "/sys/fs/cgroup", group, "/memory.max", bytes);
    } else if (controllers == "memory") {
      applyLimits(root + "/sys/fs/cgroup/memory", group, "/memory.limit_in_bytes", bytes);
    }
  }
  return bytes;
}

}  // namespace kiln::cli
