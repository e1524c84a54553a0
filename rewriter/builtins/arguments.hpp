// What hooks share. A definition may put any hook on any production, so a hook trusts nothing about
// its arguments: it takes each through one of these checks.
#pragma once

#include <string>

#include "rewriter/builtins/hook.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/integer.hpp"

namespace kiln::builtins {

using Call = const HookCall&;

/// The most that one call may make from nothing, as `^Int`, `makeList` and `padLeftBytes` do.
constexpr std::uint64_t kMaxIntegerBits = std::uint64_t{1} << 28;
constexpr std::uint64_t kMaxLength = std::uint64_t{1} << 28;

/// Throws `EvaluationError`.
[[noreturn]] void undefined(const std::string& reason);
inline void require(bool condition, const char* reason) {
  if (!condition) undefined(reason);
}
/// These throw `LimitError`.
void checkIntegerBits(double bits);
void checkLength(std::uint64_t length);

Term termAt(Call call, std::size_t index);
/// An argument under one of the built-in `symbols::`.
Term termAt(Call call, std::size_t index, SymbolId symbol);

inline Term integerAt(Call call, std::size_t index) { return termAt(call, index, symbols::kInt); }
/// An integer, or the nearest small one, which is beyond every length and limit.
std::int64_t clampedAt(Call call, std::size_t index);
/// The same for a length or an offset, which must not be negative.
std::size_t countAt(Call call, std::size_t index);

inline std::string_view stringAt(Call call, std::size_t index) {
  return blobBytes(termAt(call, index, symbols::kString));
}
inline std::string_view bytesAt(Call call, std::size_t index) {
  return blobBytes(termAt(call, index, symbols::kBytes));
}
/// A string for the operating system, which must hold no NUL.
std::string systemStringAt(Call call, std::size_t index);
/// `[begin, end)` of some text, given by the two arguments from `index` on.
std::string_view sliceAt(Call call, std::size_t index, std::string_view text);

inline Owned makeBool(bool value) { return Owned(Term::boolean(value)); }
inline Owned makeCount(std::size_t count) { return makeInteger(static_cast<std::int64_t>(count)); }
inline Owned makeBytes(std::string_view bytes) { return makeBlob(symbols::kBytes, bytes); }

/// A constructor that the prelude declares beside the hook, by its `symbol`.
SymbolId librarySymbol(Call call, std::string_view name);
Owned makeLibraryTerm(Call call, std::string_view name, std::initializer_list<Term> arguments = {});
/// The `IOError` for an `errno`.
Owned makeIoError(Call call, int error);

}  // namespace kiln::builtins
