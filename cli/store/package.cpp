#include "cli/store/package.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "cli/process/child.hpp"
#include "cli/process/files.hpp"
#include "cli/status.hpp"
#include "cli/store/seal.hpp"
#include "semantics/image/archive.hpp"

namespace kiln::cli {

std::string savePackage(const Package& package) { return archive::save(package); }

Package openPackage(std::string_view bytes) { return archive::Reader(bytes).read<Package>(); }

std::optional<std::string> readOwnPackage() {
  return readSealed(Descriptor(open(kOwnExecutable, O_RDONLY | O_CLOEXEC)).number());
}

void writeInterpreter(const std::string& path, const Package& package) {
  std::error_code error;
  if (std::filesystem::is_other(path, error)) {
    throw UsageError(fmt::format("cannot write {}: it is not a regular file", path));
  }
  std::optional<std::string> bytes = readFile(kOwnExecutable);
  if (!bytes) throw UsageError(fmt::format("cannot read {}", kOwnExecutable));
  if (const auto former = readOwnPackage()) bytes->resize(bytes->size() - sealed(*former).size());
  *bytes += sealed(savePackage(package));

  const mode_t refused = umask(0);
  umask(refused);
  if (!replaceFile(path, *bytes, ACCESSPERMS & ~refused)) {
    throw UsageError(fmt::format("cannot write {}: {}", path, std::strerror(errno)));
  }
}

}  // namespace kiln::cli
