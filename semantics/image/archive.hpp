// Plain data as bytes, field by field through Boost.PFR, so a new field is saved with no change
// here. The bytes hold no field names: only the build that wrote them may read them.
#pragma once

#include <boost/pfr/core.hpp>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "rewriter/system/signature.hpp"
#include "rewriter/term/stack.hpp"

namespace kiln::archive {

class Damaged : public std::runtime_error {
 public:
  Damaged() : std::runtime_error("a saved definition is damaged") {}
};

template <typename T>
concept Number = std::is_integral_v<T> || std::is_enum_v<T>;
template <typename T>
concept Text = std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>;
template <typename T>
concept Optional = std::is_same_v<T, std::optional<typename T::value_type>>;
template <typename T>
concept Sequence = !Text<T> && requires(T items) { items.resize(0); };

/// Numbers take seven bits a byte; a set high bit says that more follow.
constexpr unsigned kDigitBits = 7;
constexpr unsigned kMore = 1U << kDigitBits;

class Writer {
 public:
  template <typename T>
  void write(const T& value) {
    if constexpr (Number<T>) {
      writeNumber(static_cast<std::uint64_t>(value));
    } else if constexpr (Text<T>) {
      writeNumber(value.size());
      bytes += value;
    } else if constexpr (Optional<T>) {
      write(value.has_value());
      if (value) write(*value);
    } else if constexpr (Sequence<T>) {
      checkStack();
      writeNumber(value.size());
      for (const auto& item : value) write(item);
    } else if constexpr (std::is_same_v<T, Signature>) {
      write(value.sorts());
      write(value.symbols());
    } else {
      boost::pfr::for_each_field(value, [this](const auto& field) { this->write(field); });
    }
  }

  std::string bytes;

 private:
  [[gnu::noinline]] void writeNumber(std::uint64_t number) {
    for (; number >= kMore; number >>= kDigitBits) bytes += static_cast<char>(number | kMore);
    bytes += static_cast<char>(number);
  }
};

/// Throws `Damaged` if the bytes end early. A `std::string_view` that it reads points into them.
class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  template <typename T>
  T read() {
    T value{};
    read(value);
    return value;
  }

 private:
  template <typename T>
  void read(T& value) {
    if constexpr (Number<T>) {
      value = static_cast<T>(readNumber());
    } else if constexpr (Text<T>) {
      const std::size_t size = readSize();
      value = rest_.substr(0, size);
      rest_.remove_prefix(size);
    } else if constexpr (Optional<T>) {
      if (readNumber() != 0) read(value.emplace());
    } else if constexpr (Sequence<T>) {
      value.resize(readSize());
      if (!value.empty()) checkStack();
      for (auto& item : value) read(item);
    } else if constexpr (std::is_same_v<T, Signature>) {
      auto allSorts = read<std::vector<Sort>>();
      value = Signature(std::move(allSorts), read<std::vector<Symbol>>());
    } else {
      boost::pfr::for_each_field(value, [this](auto& field) { this->read(field); });
    }
  }

  [[gnu::noinline]] std::uint64_t readNumber() {
    std::uint64_t number = 0;
    for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += kDigitBits) {
      const auto digit = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      number |= std::uint64_t{digit % kMore} << shift;
      if (digit < kMore) return number;
    }
    throw Damaged();
  }

  /// Every item takes a byte at least, so a damaged size cannot ask for much memory.
  std::size_t readSize() {
    const std::uint64_t size = readNumber();
    if (size > rest_.size()) throw Damaged();
    return size;
  }

  std::string_view rest_;
};

template <typename... Values>
std::string save(const Values&... values) {
  Writer writer;
  (writer.write(values), ...);
  return std::move(writer.bytes);
}

}  // namespace kiln::archive
