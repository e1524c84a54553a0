#include "cli/load/native.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <cerrno>
#include <cstring>

#include "cli/process/files.hpp"
#include "rewriter/native/native.hpp"

namespace kiln::cli {
namespace {

[[noreturn]] void failTo(std::string_view deed) {
  throw NativeError(fmt::format("cannot {}: {}", deed, std::strerror(errno)));
}

}  // namespace

std::string buildNativeCode(const Engine& engine, const std::string& folder) {
  if (folder.empty()) return buildNativeCode(engine, TemporaryFolder().path());
  std::optional<std::string> object = readFile(compileNative(engine, folder));
  if (!object) failTo("read the native code");
  return std::move(*object);
}

void useNativeCode(Engine& engine, std::string_view object) {
  // It stays open, since the loader knows a library by its path and this one must not recur.
  const int file = memfd_create("kiln-native", MFD_CLOEXEC);
  if (file < 0 || !writeAll(file, object)) failTo("load the native code");
  engine.useNative(loadNative(engine, fmt::format("/proc/self/fd/{}", file)));
}

}  // namespace kiln::cli
