#include "cli/report/json.hpp"

#include <nlohmann/json.hpp>

namespace kiln::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string jsonObject(const std::vector<JsonField>& fields) {
  Json object = Json::object();
  for (const JsonField& field : fields) {
    std::visit([&](const auto& value) { object[field.key] = value; }, field.value);
  }
  return dump(object);
}

std::string jsonArray(const std::vector<std::string>& items) {
  std::string text = "[";
  for (const std::string& item : items) text.append(text.size() == 1 ? "" : ",").append(item);
  return text + "]";
}

std::string jsonString(const std::string& text) { return dump(text); }

std::string jsonDifference(const std::string& actual, const std::string& expected) {
  constexpr std::size_t kShownBytes = 200;
  const Json wanted = Json::parse(expected, nullptr, false);
  if (!wanted.is_object() || wanted.empty()) return "expected a JSON object with some key";
  Json found = Json::parse(actual, nullptr, false);
  if (!found.is_object()) return "there is no JSON report";
  for (const auto& [key, value] : wanted.items()) {
    if (found[key] == value) continue;
    return key + " is " + dump(found[key]).substr(0, kShownBytes) + ", not " +
           dump(value).substr(0, kShownBytes);
  }
  return {};
}

}  // namespace kiln::cli
