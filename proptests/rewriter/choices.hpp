// A property is a function of the choices that it draws. RapidCheck makes them, and shrinks those
// of a failing case towards 0, so the simplest alternative should come first. Only choices.cpp
// includes RapidCheck, which is slow to compile.
#pragma once

#include <cstdint>
#include <functional>
#include <iterator>
#include <source_location>
#include <string>
#include <string_view>

namespace kiln::proptests {

/// A number in [0, bound). Call it only within `forAll`.
std::uint64_t below(std::uint64_t bound);

/// A number in [least, most].
inline std::int64_t between(std::int64_t least, std::int64_t most) {
  return least + static_cast<std::int64_t>(below(most - least + 1));
}

/// True once in `times`. It shrinks to false.
inline bool oneIn(unsigned times) { return below(times) == times - 1; }

template <typename Range>
auto pick(const Range& range) {
  return *std::next(std::begin(range), static_cast<std::ptrdiff_t>(below(std::size(range))));
}

/// Fails the current GoogleTest test if the property throws for some choices. It tries `effort`
/// times as many cases as `RC_PARAMS` asks for.
void forAll(const std::function<void()>& property, int effort = 1);

/// Whether `RC_PARAMS` asks for as many cases as usual. Fewer need not meet every kind of case.
bool drawsFullSample();

/// Adds to what is shown if this case fails.
void note(const std::string& text);

/// Falsifies the property unless the claim holds.
void require(bool claim, std::string_view what = {},
             std::source_location place = std::source_location::current());

}  // namespace kiln::proptests
