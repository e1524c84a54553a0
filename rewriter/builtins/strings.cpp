// STRING and STRING-BUFFER: searching, slicing and comparing.
#include <functional>

#include "rewriter/builtins/modules.hpp"

namespace kiln::builtins {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
using Search = std::size_t (std::string_view::*)(std::string_view, std::size_t) const noexcept;

Owned makePosition(std::size_t position) {
  return position == kNowhere ? makeInteger(-1) : makeCount(position);
}

template <Search search>
Owned forwards(Call call) {
  const std::size_t from = std::max<std::int64_t>(clampedAt(call, 2), 0);
  return makePosition((stringAt(call, 0).*search)(stringAt(call, 1), from));
}

template <Search search>
Owned backwards(Call call) {
  const std::int64_t from = clampedAt(call, 2);
  return makePosition(from < 0 ? kNowhere : (stringAt(call, 0).*search)(stringAt(call, 1), from));
}

/// Occurrences that do not overlap.
std::size_t countOccurrences(Call call) {
  const std::string_view text = stringAt(call, 0);
  const std::string_view needle = stringAt(call, 1);
  require(!needle.empty(), "the empty string occurs without end");
  std::size_t count = 0;
  for (std::size_t at = text.find(needle); at != kNowhere;
       at = text.find(needle, at + needle.size())) {
    ++count;
  }
  return count;
}

Owned replaceTimes(Call call, std::size_t times) {
  std::string_view rest = stringAt(call, 0);
  const std::string_view needle = stringAt(call, 1);
  if (needle.empty()) checkLength(times);
  std::string result;
  for (std::size_t at = 0; times > 0 && (at = rest.find(needle)) != kNowhere; --times) {
    result.append(rest.substr(0, at)).append(stringAt(call, 2));
    checkLength(result.size());
    rest.remove_prefix(at + needle.size());
  }
  return makeString(result.append(rest));
}

template <class Relation>
Owned textComparison(Call call) {
  return makeBool(Relation()(stringAt(call, 0), stringAt(call, 1)));
}

Owned character(Call call) {
  const std::size_t code = countAt(call, 0);
  require(code <= 0xFF, "a character's code is at most 255");
  return makeString(std::string(1, static_cast<char>(code)));
}

Owned characterCode(Call call) {
  const std::string_view text = stringAt(call, 0);
  require(text.size() == 1, "the string must hold exactly one character");
  return makeCount(static_cast<unsigned char>(text.front()));
}

}  // namespace

Hooks stringHooks() {
  return {
      {"BUFFER.empty", [](Call) { return makeBlob(symbols::kStringBuffer, ""); }},
      {"BUFFER.toString",
       [](Call call) { return makeString(blobBytes(termAt(call, 0, symbols::kStringBuffer))); }},
      {"STRING.chr", character},
      {"STRING.countAllOccurrences", [](Call call) { return makeCount(countOccurrences(call)); }},
      {"STRING.find", forwards<&std::string_view::find>},
      {"STRING.findChar", forwards<&std::string_view::find_first_of>},
      {"STRING.ge", textComparison<std::greater_equal<>>},
      {"STRING.gt", textComparison<std::greater<>>},
      {"STRING.le", textComparison<std::less_equal<>>},
      {"STRING.length", [](Call call) { return makeCount(stringAt(call, 0).size()); }},
      {"STRING.lt", textComparison<std::less<>>},
      {"STRING.ord", characterCode},
      {"STRING.replace", [](Call call) { return replaceTimes(call, countAt(call, 3)); }},
      {"STRING.replaceAll", [](Call call) { return replaceTimes(call, countOccurrences(call)); }},
      {"STRING.replaceFirst", [](Call call) { return replaceTimes(call, 1); }},
      {"STRING.rfind", backwards<&std::string_view::rfind>},
      {"STRING.rfindChar", backwards<&std::string_view::find_last_of>},
      {"STRING.substr", [](Call call) { return makeString(sliceAt(call, 1, stringAt(call, 0))); }},
  };
}

}  // namespace kiln::builtins
