#include "semantics/printer/results.hpp"

#include <algorithm>

#include "semantics/printer/writer.hpp"

namespace kiln {
namespace {

std::string indented(std::string_view text) {
  std::string result = "  ";
  for (const char letter : text) {
    result += letter;
    if (letter == '\n') result += "  ";
  }
  return result;
}

std::string connect(std::vector<std::string> formulas, const char* connective, const char* unit) {
  std::ranges::sort(formulas, printing::alphanumericLess);
  formulas.erase(std::unique(formulas.begin(), formulas.end()), formulas.end());
  if (formulas.size() <= 1) return formulas.empty() ? unit : formulas.front();
  std::string text;
  for (const std::string& formula : formulas) {
    if (!text.empty()) text.append("\n").append(connective).append("\n");
    text += indented(formula);
  }
  return text;
}

}  // namespace

std::string printEquation(std::string_view left, std::string_view right) {
  return "{\n" + indented(left) + "\n#Equals\n" + indented(right) + "\n}";
}

std::string printSolution(const Definition& definition, std::span<const PatternVariable> variables,
                          std::span<const Term> values) {
  std::vector<std::string> equations;
  for (std::size_t index = 0; index < variables.size(); ++index) {
    const auto& [name, sort] = variables[index];
    equations.push_back(printEquation(name + ':' + definition.signature().sorts()[sort].name,
                                      printing::printPretty(definition, values[index], sort)));
  }
  return connect(std::move(equations), "#And", "#Top");
}

std::string printDisjunction(std::vector<std::string> formulas) {
  return connect(std::move(formulas), "#Or", "#Bottom");
}

}  // namespace kiln
