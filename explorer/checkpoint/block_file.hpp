// A checkpoint as a file: a line with its version, then blocks. A block is its size in four bytes,
// its content, and the CRC-32 of the whole file so far, so none can be changed, moved or lost
// unnoticed. The last block is empty. All of this throws `CheckpointError`.
#pragma once

#include <boost/crc.hpp>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace kiln::explorer {

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

/// Writes a draft beside the path, which takes the path's place only when it is whole and on disk.
class BlockWriter {
 public:
  /// Refuses to replace anything but a checkpoint or an empty file.
  explicit BlockWriter(std::string path);
  BlockWriter(const BlockWriter&) = delete;
  BlockWriter& operator=(const BlockWriter&) = delete;
  ~BlockWriter();

  void add(std::string_view block);
  void commit();

 private:
  void put(std::string_view bytes);
  void putWord(std::uint32_t word);

  std::string path_;
  std::string draft_;
  std::unique_ptr<std::FILE, FileCloser> file_;
  boost::crc_32_type checksum_;
};

class BlockReader {
 public:
  explicit BlockReader(const std::string& path);

  /// Empty at the end.
  std::string next();

 private:
  std::string take(std::size_t size);
  std::uint32_t takeWord();

  std::unique_ptr<std::FILE, FileCloser> file_;
  std::uint64_t bytesLeft_ = 0;
  boost::crc_32_type checksum_;
};

}  // namespace kiln::explorer
