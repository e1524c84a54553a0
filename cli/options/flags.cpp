#include "cli/options/flags.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "cli/status.hpp"

namespace kiln::cli {
namespace {

[[noreturn]] void refuse(const std::string& word, std::string_view wanted) {
  throw UsageError(fmt::format("expected {}, but found `{}`", wanted, word));
}

/// Reads a number from the start of `rest`, and drops it from there.
template <typename Number>
std::optional<Number> takeNumber(std::string_view& rest) {
  Number number{};
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
  if (error != std::errc()) return std::nullopt;
  rest.remove_prefix(end - rest.data());
  return number;
}

std::uint64_t parseCount(const std::string& word, std::uint64_t least) {
  std::string_view rest = word;
  const auto count = takeNumber<std::uint64_t>(rest);
  if (!count || !rest.empty() || *count < least) {
    refuse(word, least == 0 ? "a whole number" : fmt::format("a whole number from {} up", least));
  }
  return *count;
}

double parseSeconds(const std::string& word) {
  std::string_view rest = word;
  const auto seconds = takeNumber<double>(rest);
  if (!seconds || !rest.empty() || !std::isfinite(*seconds) || *seconds <= 0) {
    refuse(word, "a positive number of seconds");
  }
  return *seconds;
}

/// The power of 1024 that `M`, `mb`, `GiB` and the like stand for.
std::optional<int> unitPower(std::string_view unit) {
  std::string upper(unit);
  for (char& letter : upper) letter = static_cast<char>(std::toupper(letter & 0xFF));
  if (upper.empty() || upper == "B") return 0;
  const std::size_t index = std::string_view("KMGT").find(upper[0]);
  const std::string suffix = upper.substr(1);
  if (index == std::string::npos || !(suffix.empty() || suffix == "B" || suffix == "IB")) return {};
  return static_cast<int>(index) + 1;
}

std::uint64_t parseSize(const std::string& word) {
  std::string_view rest = word;
  const double number = takeNumber<double>(rest).value_or(0);
  const auto power = unitPower(rest);
  const double bytes = power ? std::ldexp(number, 10 * *power) : 0;
  if (!(bytes >= 1 && bytes < 0x1p63)) refuse(word, "a size such as 512M or 2G");
  return static_cast<std::uint64_t>(bytes);
}

}  // namespace

Flag& Flags::add(Flag flag) {
  flag.group = group_;
  return flags_.emplace_back(std::move(flag));
}

Flag& Flags::argument(std::string name, std::string& target, std::string help) {
  Flag& flag = text(std::move(name), "", target, std::move(help));
  flag.required = true;
  return flag;
}

Flag& Flags::toggle(std::string names, bool& target, std::string help) {
  return add({std::move(names), "", std::move(help), Flag::Kind::Switch,
              [&target](const std::string&) { target = true; }});
}

Flag& Flags::text(std::string names, std::string valueName, std::string& target, std::string help) {
  return add({std::move(names), std::move(valueName), std::move(help), Flag::Kind::Value,
              [&target](const std::string& word) { target = word; }});
}

Flag& Flags::texts(std::string names, std::string valueName, std::vector<std::string>& target,
                   std::string help) {
  return add({std::move(names), std::move(valueName), std::move(help), Flag::Kind::RepeatedValue,
              [&target](const std::string& word) { target.push_back(word); }});
}

Flag& Flags::choice(std::string names, std::vector<std::string> words, std::string& target,
                    std::string help) {
  std::string listed;
  for (const std::string& word : words) listed += (listed.empty() ? "" : "|") + word;
  return add({std::move(names), listed, std::move(help), Flag::Kind::Value,
              [&target, words = std::move(words), listed](const std::string& word) {
                if (std::ranges::find(words, word) == words.end()) refuse(word, "one of " + listed);
                target = word;
              }});
}

Flag& Flags::count(std::string names, std::optional<std::uint64_t>& target, std::string help,
                   std::uint64_t least) {
  return add({std::move(names), "N", std::move(help), Flag::Kind::Value,
              [&target, least](const std::string& word) { target = parseCount(word, least); }});
}

Flag& Flags::seconds(std::string names, std::optional<double>& target, std::string help) {
  return add({std::move(names), "SECONDS", std::move(help), Flag::Kind::Value,
              [&target](const std::string& word) { target = parseSeconds(word); }});
}

Flag& Flags::size(std::string names, std::optional<std::uint64_t>& target, std::string help) {
  return add({std::move(names), "SIZE", std::move(help), Flag::Kind::Value,
              [&target](const std::string& word) { target = parseSize(word); }});
}

}  // namespace kiln::cli
