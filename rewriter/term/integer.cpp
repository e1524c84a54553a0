#include "rewriter/term/integer.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <cstring>
#include <new>

#include "rewriter/term/blob.hpp"

namespace kiln {
namespace {

// A large integer's blob holds its limbs and then, if it is negative, one more byte.
constexpr std::string_view kNegativeMark = "-";

int digitValue(char digit) {
  const auto byte = static_cast<unsigned char>(digit);
  if (std::isdigit(byte) != 0) return digit - '0';
  return std::isalpha(byte) != 0 ? std::tolower(byte) - 'a' + 10 : 99;
}

void* orThrow(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

/// GMP's own allocator aborts when memory runs out. This one throws, which may leak the scratch
/// space of one operation. Both use `malloc`, and an allocator that the program has set stays.
[[maybe_unused]] const bool gmpThrows = [] {
  void* (*chosen)(std::size_t) = nullptr;
  void* (*chosenResize)(void*, std::size_t, std::size_t) = nullptr;
  void (*chosenFree)(void*, std::size_t) = nullptr;
  void* (*standard)(std::size_t) = nullptr;
  mp_get_memory_functions(&chosen, &chosenResize, &chosenFree);
  mp_set_memory_functions(nullptr, nullptr, nullptr);
  mp_get_memory_functions(&standard, nullptr, nullptr);
  if (chosen != standard) {
    mp_set_memory_functions(chosen, chosenResize, chosenFree);
    return false;
  }
  mp_set_memory_functions(
      [](std::size_t size) { return orThrow(std::malloc(size)); },
      [](void* old, std::size_t, std::size_t size) { return orThrow(std::realloc(old, size)); },
      nullptr);
  return true;
}();

}  // namespace

Owned makeInteger(std::int64_t value) {
  if (value >= Term::kSmallMin && value <= Term::kSmallMax) return Owned(Term::small(value));
  BigInteger big;
  mpz_set_si(big.get(), value);
  return big.term();
}

Owned makeInteger(mpz_srcptr value) {
  if (mpz_fits_slong_p(value) != 0) {
    const std::int64_t word = mpz_get_si(value);
    if (word >= Term::kSmallMin && word <= Term::kSmallMax) return Owned(Term::small(word));
  }
  Owned blob = makeBlob(symbols::kInt, {reinterpret_cast<const char*>(mpz_limbs_read(value)),
                                        mpz_size(value) * sizeof(mp_limb_t)});
  return mpz_sgn(value) < 0 ? appendToBlob(std::move(blob), kNegativeMark) : blob;
}

std::optional<Owned> parseInteger(std::string_view text, int base) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const auto isDigit = [base](char digit) { return digitValue(digit) < base; };
  if (text.empty() || !std::ranges::all_of(text, isDigit)) return std::nullopt;
  BigInteger big;
  if (mpz_set_str(big.get(), std::string(text).c_str(), base) != 0) return std::nullopt;
  if (negative) mpz_neg(big.get(), big.get());
  return big.term();
}

std::string formatInteger(Term integer, int base) {
  if (integer.isSmall() && base == 10) return std::to_string(integer.smallValue());
  const IntegerView view(integer);
  std::string text(mpz_sizeinbase(view.get(), base) + 2, '\0');
  mpz_get_str(text.data(), base, view.get());
  text.resize(std::strlen(text.c_str()));
  return text;
}

IntegerView::IntegerView(Term integer) {
  if (integer.isSmall()) {
    const std::int64_t value = integer.smallValue();
    limb_ = static_cast<mp_limb_t>(value < 0 ? -value : value);
    mpz_roinit_n(&view_, &limb_, value < 0 ? -1 : 1);
    return;
  }
  const std::string_view bytes = blobBytes(integer);
  const auto limbs = static_cast<mp_size_t>(bytes.size() / sizeof(mp_limb_t));
  const bool negative = bytes.size() % sizeof(mp_limb_t) != 0;
  mpz_roinit_n(&view_, reinterpret_cast<const mp_limb_t*>(bytes.data()), negative ? -limbs : limbs);
}

}  // namespace kiln
