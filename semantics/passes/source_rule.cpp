#include "semantics/passes/source_rule.hpp"

#include <algorithm>
#include <charconv>

namespace kiln {
namespace {

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

}  // namespace

int priorityOf(const Sources& sources, const Attributes& attributes) {
  const Attribute* attribute = attributes.find("priority");
  if (attribute == nullptr) return attributes.has("owise") ? kOwisePriority : kDefaultPriority;
  if (attributes.has("owise")) {
    fail(sources, attribute->span, "a rule cannot have both `priority` and `owise`",
         "`owise` is `priority(200)`: keep one of them");
  }
  const std::string_view digits = trimmed(attribute->value);
  int priority = -1;
  const char* end = digits.data() + digits.size();
  if (std::from_chars(digits.data(), end, priority).ptr != end || priority < 0 ||
      priority >= kLastPriority) {
    fail(sources, attribute->span, "a priority is a number from 0 to 999999",
         "rules have 50 by default, and a lower number goes first");
  }
  return priority;
}

SortId resultSortOf(const DefinitionTables& tables, const Attributes& attributes) {
  const Attribute* result = attributes.find("result");
  return result != nullptr ? namedSort(tables, trimmed(result->value), result->span)
                           : sorts::kKResult;
}

SortId namedSort(const DefinitionTables& tables, std::string_view name, Span span) {
  if (const auto sort = tables.syntax.findSort(name)) return *sort;
  std::vector<std::string_view> names;
  for (const SortDeclaration& sort : tables.syntax.sorts) names.push_back(sort.name);
  fail(tables.sources, span, "there is no sort `" + std::string(name) + "`", suggest(name, names));
}

std::vector<std::string_view> splitValue(std::string_view value, char separator) {
  std::vector<std::string_view> parts;
  if (trimmed(value).empty()) return parts;
  for (std::size_t begin = 0; begin <= value.size();) {
    const std::size_t end = std::min(value.find(separator, begin), value.size());
    parts.push_back(trimmed(value.substr(begin, end - begin)));
    begin = end + 1;
  }
  return parts;
}

}  // namespace kiln
