#include "cli/store/package.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include "cli/process/child.hpp"
#include "cli/process/files.hpp"
#include "cli/report/console.hpp"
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
  std::optional<std::string> bytes = readFile(kOwnExecutable);
  if (!bytes) throw UsageError(fmt::format("cannot read {}", kOwnExecutable));
  if (const auto former = readOwnPackage()) bytes->resize(bytes->size() - sealed(*former).size());
  writeFile(path, *bytes + sealed(savePackage(package)), true);
}

}  // namespace kiln::cli
