#include "rewriter/builtins/arguments.hpp"

#include <fmt/core.h>

#include <cstring>

#include "rewriter/system/build.hpp"
#include "rewriter/term/errors.hpp"

namespace kiln::builtins {

void undefined(const std::string& reason) { throw EvaluationError(reason); }

void checkIntegerBits(double bits) {
  if (bits <= static_cast<double>(kMaxIntegerBits)) return;
  throw LimitError(fmt::format("an integer would have more than {} bits", kMaxIntegerBits));
}

void checkLength(std::uint64_t length) {
  if (length <= kMaxLength) return;
  throw LimitError(fmt::format("a list or a text would be longer than {}", kMaxLength));
}

Term termAt(Call call, std::size_t index) {
  if (index < call.arguments.size()) return call.arguments[index];
  undefined(fmt::format("the hook {} takes more arguments than its production has",
                        call.signature[call.symbol].hook));
}

Term termAt(Call call, std::size_t index, SymbolId symbol) {
  const Term argument = termAt(call, index);
  if (argument.symbol() == symbol) return argument;
  undefined(fmt::format("argument {} of the hook {} must be of sort {}", index + 1,
                        call.signature[call.symbol].hook,
                        call.signature.sorts()[call.signature[symbol].sort].name));
}

std::int64_t clampedAt(Call call, std::size_t index) {
  const Term integer = integerAt(call, index);
  if (integer.isSmall()) return integer.smallValue();
  return mpz_sgn(IntegerView(integer).get()) < 0 ? Term::kSmallMin : Term::kSmallMax;
}

std::size_t countAt(Call call, std::size_t index) {
  const std::int64_t count = clampedAt(call, index);
  if (count < 0) undefined(fmt::format("argument {} is negative", index + 1));
  return count;
}

std::string systemStringAt(Call call, std::size_t index) {
  const std::string_view text = stringAt(call, index);
  require(text.find('\0') == std::string_view::npos, "the string holds a NUL character");
  return std::string(text);
}

std::string_view sliceAt(Call call, std::size_t index, std::string_view text) {
  const std::size_t begin = countAt(call, index);
  const std::size_t end = countAt(call, index + 1);
  require(begin <= end, "the range ends before it starts");
  require(end <= text.size(), "the range goes past the end");
  return text.substr(begin, end - begin);
}

SymbolId librarySymbol(Call call, std::string_view name) {
  if (const auto symbol = call.signature.findSymbol(name)) return *symbol;
  undefined(fmt::format("the hook {} needs the library's symbol `{}`, which is not imported",
                        call.signature[call.symbol].hook, name));
}

Owned makeLibraryTerm(Call call, std::string_view name, std::initializer_list<Term> arguments) {
  const SymbolId symbol = librarySymbol(call, name);
  if (call.signature[symbol].arguments.size() != arguments.size()) {
    undefined(fmt::format("the symbol `{}` is not the library's", name));
  }
  return construct(call.signature, symbol, std::span(arguments.begin(), arguments.size()));
}

Owned makeIoError(Call call, int error) {
  if (const char* name = strerrorname_np(error)) {
    const std::string label = fmt::format("#{}", name);
    if (call.signature.findSymbol(label)) return makeLibraryTerm(call, label);
  }
  return makeLibraryTerm(call, "#unknownIOError", {Term::small(error)});
}

}  // namespace kiln::builtins
