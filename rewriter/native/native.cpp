#include "rewriter/native/native.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstring>
#include <fstream>
#include <thread>

#include "rewriter/native/module.hpp"
#include "rewriter/native/toolchain.hpp"
#include "rewriter/native/translate.hpp"
#include "rewriter/term/memory.hpp"

namespace kiln {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kWorkshopPrefix = "building-";

/// A folder for one build, which goes when the build ends.
class Workshop {
 public:
  explicit Workshop(const fs::path& parent) {
    fs::create_directories(parent);
    removeAbandoned(parent);
    std::string name = (fs::absolute(parent) / kWorkshopPrefix).string() + "XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
      throw NativeError(
          fmt::format("cannot write in {}: {}", parent.string(), std::strerror(errno)));
    }
    path_ = name;
  }
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;
  ~Workshop() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  const fs::path& path() const { return path_; }

  fs::path write(const fs::path& name, std::string_view text) const {
    fs::path file = path_ / name;
    fs::create_directories(file.parent_path());
    if (!std::ofstream(file, std::ios::binary).write(text.data(), std::ssize(text)).flush()) {
      throw NativeError("cannot write " + file.string());
    }
    return file;
  }

 private:
  /// Those that a killed process left behind.
  static void removeAbandoned(const fs::path& parent) {
    const auto longAgo = fs::file_time_type::clock::now() - std::chrono::hours(24);
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(parent, ignored)) {
      if (entry.path().filename().string().starts_with(kWorkshopPrefix) &&
          entry.last_write_time(ignored) < longAgo) {
        fs::remove_all(entry.path(), ignored);
      }
    }
  }

  fs::path path_;
};

void build(const Engine& engine, const fs::path& target, std::size_t longestFunction) {
  const std::string compiler = findCompiler();
  const Workshop workshop(target.parent_path());
  for (const EmbeddedFile& header : nativeHeaders()) workshop.write(header.path, header.text);

  const fs::path linked = workshop.path() / "module.so";
  Command link = {compiler, "-shared", "-o", linked};
  std::vector<Command> compiles;
  const unsigned cores = std::max(1U, std::thread::hardware_concurrency());
  for (const std::string& text :
       translateToCpp(engine.signature(), engine.code(), cores, longestFunction)) {
    const std::string source = workshop.write(fmt::format("unit{}.cpp", compiles.size()), text);
    compiles.push_back({compiler, "-std=c++20", "-O2", "-w", "-fPIC", "-fno-plt",
                        "-fno-stack-protector", "-fno-tree-vectorize", "-I", workshop.path(), "-c",
                        source, "-o", source + ".o"});
    if (kMaxPooledArity == 0) compiles.back().emplace_back("-DKILN_NO_POOL");
    link.push_back(source + ".o");
  }
  runAll(compiles, workshop.path() / "log");
  runAll({link}, workshop.path() / "log");
  fs::rename(linked, target);
}

}  // namespace

fs::path nativePath(const Engine& engine, const fs::path& folder) {
  return folder / fmt::format("{:016x}.so", digestOf(engine.code()));
}

fs::path compileNative(const Engine& engine, const fs::path& folder, std::size_t longestFunction) {
  fs::path target = nativePath(engine, folder);
  try {
    if (!fs::exists(target)) build(engine, target, longestFunction);
  } catch (const fs::filesystem_error& error) {
    throw NativeError(
        fmt::format("cannot write in {}: {}", folder.string(), error.code().message()));
  }
  return target;
}

const NativeModule& loadNative(const Engine& engine, const fs::path& sharedObject) {
  void* library = dlopen(fs::absolute(sharedObject).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) throw NativeError(fmt::format("cannot load native code: {}", dlerror()));
  const auto* module = static_cast<const NativeModule*>(dlsym(library, kNativeModuleName));
  if (module == nullptr || module->digest != digestOf(engine.code())) {
    dlclose(library);
    throw NativeError(sharedObject.string() + " is not the native code of this definition");
  }
  return *module;
}

}  // namespace kiln
