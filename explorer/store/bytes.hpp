// Numbers and texts as bytes, for other ranks and for checkpoints.
#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace kiln::explorer {

/// A checkpoint cannot be written or used. The message goes after the file's name.
class CheckpointError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

[[noreturn]] inline void failAsDamaged() { throw CheckpointError("it is damaged"); }

/// Seven bits a byte, lowest first. A set high bit says that more follow.
inline void putNumber(std::string& bytes, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
  bytes += static_cast<char>(number);
}

inline void putText(std::string& bytes, std::string_view text) {
  putNumber(bytes, text.size());
  bytes += text;
}

/// As it lies in memory, so only for another process of the same build.
template <typename Plain>
void putPlain(std::string& bytes, const Plain& value) {
  static_assert(std::is_trivially_copyable_v<Plain>);
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// Numbers near 0, of either sign, become small ones.
constexpr std::uint64_t foldSign(std::int64_t value) {
  return static_cast<std::uint64_t>(value) << 1 ^ static_cast<std::uint64_t>(value >> 63);
}
constexpr std::int64_t unfoldSign(std::uint64_t number) {
  return static_cast<std::int64_t>(number >> 1 ^ -(number & 1));
}

/// Throws `CheckpointError` if the bytes end early. The texts that it gives point into them.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  bool atEnd() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }

  std::uint64_t number() {
    std::uint64_t value = 0;
    for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
      const auto digit = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      value |= std::uint64_t{digit & 0x7fU} << shift;
      if (digit < 0x80) return value;
    }
    failAsDamaged();
  }
  std::uint64_t numberBelow(std::uint64_t limit) {
    const std::uint64_t value = number();
    if (value >= limit) failAsDamaged();
    return value;
  }
  std::string_view text() { return take(number()); }

  template <typename Plain>
  Plain plain() {
    Plain value;
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
    return value;
  }

 private:
  std::string_view take(std::size_t size) {
    if (size > rest_.size()) failAsDamaged();
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::string_view rest_;
};

}  // namespace kiln::explorer
