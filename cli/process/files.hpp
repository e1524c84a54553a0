#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kiln::cli {

/// Closes a file descriptor at the end of its life.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  int number() const { return number_; }

 private:
  int number_;
};

/// A new folder, which is removed with all that it holds. Throws `UsageError`.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// All that is left to read, or nothing after an error.
std::optional<std::string> readToEnd(int descriptor);
std::optional<std::string> readFile(const std::string& path);

bool writeAll(int descriptor, std::string_view bytes);
/// Makes the file whole or not at all: nobody sees it half written. On failure it sets `errno`.
bool replaceFile(const std::string& path, std::string_view bytes, unsigned permissions);

bool isFile(const std::string& path);

}  // namespace kiln::cli
