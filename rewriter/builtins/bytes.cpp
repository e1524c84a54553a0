// BYTES.
#include <fmt/core.h>

#include <algorithm>

#include "rewriter/builtins/modules.hpp"

namespace kiln::builtins {
namespace {

bool isConstant(Call call, std::size_t index, std::string_view name) {
  return call.signature[termAt(call, index).symbol()].name == name;
}

/// As GMP takes it: 1 for the most significant byte first, -1 for the least.
int byteOrderAt(Call call, std::size_t index) {
  return isConstant(call, index, "bigEndianBytes") ? 1 : -1;
}

char byteAt(Call call, std::size_t index, std::int64_t lowest = 0) {
  const std::int64_t value = clampedAt(call, index);
  require(value >= lowest && value <= 0xFF, "the value does not fit a byte");
  return static_cast<char>(value);
}

/// The offset in argument 1, from which `length` bytes must lie within argument 0.
std::size_t offsetOf(Call call, std::size_t length) {
  const std::size_t offset = countAt(call, 1);
  require(offset + length <= bytesAt(call, 0).size(), "the index is past the end");
  return offset;
}

Owned overwrite(Call call, std::string_view patch) {
  const std::size_t offset = offsetOf(call, patch.size());
  Owned copy = makeBytes(bytesAt(call, 0));
  std::ranges::copy(patch, reinterpret_cast<Blob*>(copy->node())->bytes() + offset);
  return copy;
}

Owned fill(Call call) {
  const std::size_t count = countAt(call, 2);
  offsetOf(call, count);
  return overwrite(call, std::string(count, byteAt(call, 3, -0x80)));
}

Owned get(Call call) {
  return makeCount(static_cast<unsigned char>(bytesAt(call, 0)[offsetOf(call, 1)]));
}

template <bool onLeft>
Owned pad(Call call) {
  std::string bytes(bytesAt(call, 0));
  const std::size_t length = std::max(countAt(call, 1), bytes.size());
  checkLength(length);
  return makeBytes(bytes.insert(onLeft ? 0 : bytes.size(), length - bytes.size(), byteAt(call, 2)));
}

Owned reverse(Call call) {
  const std::string_view bytes = bytesAt(call, 0);
  return makeBytes(std::string(bytes.rbegin(), bytes.rend()));
}

Owned toHexadecimal(Call call) {
  std::string text;
  for (const unsigned char byte : bytesAt(call, 0)) text += fmt::format("{:02x}", byte);
  return makeString(text);
}

Owned toInteger(Call call) {
  const std::string_view bytes = bytesAt(call, 0);
  const std::size_t bits = 8 * bytes.size();
  BigInteger value;
  mpz_import(value.get(), bytes.size(), byteOrderAt(call, 1), 1, 0, 0, bytes.data());
  if (isConstant(call, 2, "signedBytes") && bits > 0 && mpz_tstbit(value.get(), bits - 1) != 0) {
    mpz_cdiv_r_2exp(value.get(), value.get(), bits);
  }
  return value.term();
}

/// The low bytes of the two's complement.
Owned encodeInteger(Term integer, std::size_t length, int order) {
  checkLength(length);
  BigInteger value;
  mpz_fdiv_r_2exp(value.get(), IntegerView(integer).get(), 8 * length);
  std::string bytes(length, '\0');
  mpz_export(bytes.data(), nullptr, -1, 1, 0, 0, value.get());
  if (order > 0) std::ranges::reverse(bytes);
  return makeBytes(bytes);
}

Owned fromIntegerShortest(Call call) {
  const bool isSigned = isConstant(call, 2, "signedBytes");
  const std::int64_t sign = clampedAt(call, 0);
  require(isSigned || sign >= 0, "a negative number has no unsigned form");
  BigInteger magnitude;
  (sign < 0 ? mpz_com : mpz_set)(magnitude.get(), IntegerView(integerAt(call, 0)).get());
  const std::size_t bits = mpz_sizeinbase(magnitude.get(), 2) + (isSigned ? 1 : 0);
  return encodeInteger(integerAt(call, 0), sign == 0 ? 0 : (bits + 7) / 8, byteOrderAt(call, 1));
}

}  // namespace

Hooks bytesHooks() {
  return {
      {"BYTES.bytes2hex", toHexadecimal},
      {"BYTES.bytes2int", toInteger},
      {"BYTES.bytes2string", [](Call call) { return makeString(bytesAt(call, 0)); }},
      {"BYTES.concat",
       [](Call call) {
         return appendToBlob(Owned(termAt(call, 0, symbols::kBytes)), bytesAt(call, 1));
       }},
      {"BYTES.empty", [](Call) { return makeBytes(""); }},
      {"BYTES.get", get},
      {"BYTES.int2bytes",
       [](Call call) {
         return encodeInteger(integerAt(call, 1), countAt(call, 0), byteOrderAt(call, 2));
       }},
      {"BYTES.int2bytesShortest", fromIntegerShortest},
      {"BYTES.length", [](Call call) { return makeCount(bytesAt(call, 0).size()); }},
      {"BYTES.memset", fill},
      {"BYTES.padLeft", pad<true>},
      {"BYTES.padRight", pad<false>},
      {"BYTES.replaceAt", [](Call call) { return overwrite(call, bytesAt(call, 2)); }},
      {"BYTES.reverse", reverse},
      {"BYTES.string2bytes", [](Call call) { return makeBytes(stringAt(call, 0)); }},
      {"BYTES.substr", [](Call call) { return makeBytes(sliceAt(call, 1, bytesAt(call, 0))); }},
      {"BYTES.update", [](Call call) { return overwrite(call, std::string(1, byteAt(call, 2))); }},
  };
}

}  // namespace kiln::builtins
