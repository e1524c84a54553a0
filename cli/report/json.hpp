// Flat JSON objects, for reports that need no more. It keeps the JSON library out of their files.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace kiln::cli {

struct JsonField {
  std::string key;
  std::variant<bool, std::int64_t, std::string, std::vector<std::string>> value;
};

/// With no newline. Bytes that are not UTF-8 become U+FFFD.
std::string jsonObject(const std::vector<JsonField>& fields);

/// Of items that are JSON already.
std::string jsonArray(const std::vector<std::string>& items);
std::string jsonString(const std::string& text);

/// Where the first JSON object has another value than the second, or none: a phrase such as
/// `deadlock is true, not false`. Empty if they agree on every key of the second.
std::string jsonDifference(const std::string& actual, const std::string& expected);

}  // namespace kiln::cli
