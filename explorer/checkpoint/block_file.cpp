#include "explorer/checkpoint/block_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <limits>

#include "explorer/store/bytes.hpp"

namespace kiln::explorer {
namespace {

constexpr std::string_view kMagic = "kiln-checkpoint ";
constexpr std::string_view kVersion = "1";
constexpr std::size_t kLongestVersion = 8;

void requireSuccess(bool succeeded) {
  if (!succeeded) throw CheckpointError(std::strerror(errno));
}

/// Null if it is there but is not a plain file. A pipe must not make this wait.
std::FILE* openPlainFile(const std::string& path, std::uint64_t& size) {
  struct stat facts {};
  requireSuccess(stat(path.c_str(), &facts) == 0);
  if (!S_ISREG(facts.st_mode)) return nullptr;
  size = facts.st_size;
  std::FILE* file = std::fopen(path.c_str(), "rbe");
  requireSuccess(file != nullptr);
  return file;
}

bool startsWithMagic(std::FILE* file) {
  std::array<char, kMagic.size()> start{};
  return file != nullptr && std::fread(start.data(), start.size(), 1, file) == 1 &&
         std::string_view(start.data(), start.size()) == kMagic;
}

/// Makes a rename last through a loss of power, where the file system can.
void syncFolderOf(const std::string& path) {
  const std::filesystem::path folder = std::filesystem::path(path).parent_path() / ".";
  const int descriptor = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

}  // namespace

BlockWriter::BlockWriter(std::string path) : path_(std::move(path)), draft_(path_ + ".draft") {
  if (access(path_.c_str(), F_OK) == 0) {
    std::uint64_t size = 0;
    const std::unique_ptr<std::FILE, FileCloser> former(openPlainFile(path_, size));
    if (!former || (size != 0 && !startsWithMagic(former.get()))) {
      throw CheckpointError("something is there that is not a checkpoint");
    }
  }
  // The draft of a writer that was killed is used again, but not that of one which is alive.
  file_.reset(std::fopen(draft_.c_str(), "abe"));
  requireSuccess(file_ != nullptr);
  if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw CheckpointError("another process is writing it");
  }
  requireSuccess(ftruncate(fileno(file_.get()), 0) == 0);
  put(fmt::format("{}{}\n", kMagic, kVersion));
}

BlockWriter::~BlockWriter() {
  if (file_) unlink(draft_.c_str());
}

void BlockWriter::add(std::string_view block) {
  if (block.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw CheckpointError("a state is larger than 4 GB");
  }
  putWord(block.size());
  put(block);
  putWord(checksum_.checksum());
}

void BlockWriter::commit() {
  add("");
  requireSuccess(std::fflush(file_.get()) == 0 && fsync(fileno(file_.get())) == 0 &&
                 std::rename(draft_.c_str(), path_.c_str()) == 0);
  file_.reset();
  syncFolderOf(path_);
}

void BlockWriter::put(std::string_view bytes) {
  checksum_.process_bytes(bytes.data(), bytes.size());
  requireSuccess(std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size());
}

void BlockWriter::putWord(std::uint32_t word) {
  std::string bytes;
  for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
  put(bytes);
}

BlockReader::BlockReader(const std::string& path) {
  file_.reset(openPlainFile(path, bytesLeft_));
  if (!startsWithMagic(file_.get())) throw CheckpointError("it is damaged, or is not a checkpoint");
  std::rewind(file_.get());
  take(kMagic.size());
  std::string version;
  for (char digit = 0; (digit = take(1)[0]) != '\n'; version += digit) {
    if (digit < '0' || digit > '9' || version.size() == kLongestVersion) failAsDamaged();
  }
  if (version != kVersion) {
    throw CheckpointError(fmt::format("its format has version {}, and this kiln reads version {}",
                                      version, kVersion));
  }
}

std::string BlockReader::next() {
  std::string block = take(takeWord());
  const std::uint32_t expected = checksum_.checksum();
  if (takeWord() != expected || (block.empty() && bytesLeft_ != 0)) failAsDamaged();
  return block;
}

std::string BlockReader::take(std::size_t size) {
  if (size > bytesLeft_) failAsDamaged();
  bytesLeft_ -= size;
  std::string bytes(size, '\0');
  if (std::fread(bytes.data(), 1, size, file_.get()) != size) {
    requireSuccess(std::ferror(file_.get()) == 0);
    failAsDamaged();
  }
  checksum_.process_bytes(bytes.data(), size);
  return bytes;
}

std::uint32_t BlockReader::takeWord() {
  std::uint32_t word = 0;
  for (const char byte : take(4))
    word = word >> 8 | std::uint32_t{static_cast<unsigned char>(byte)} << 24;
  return word;
}

}  // namespace kiln::explorer
