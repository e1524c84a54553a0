#include "semantics/grammar/named_forms.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rewriter/term/stack.hpp"
#include "semantics/source/text.hpp"

namespace kiln {
namespace {

constexpr std::size_t kMaxArgumentSplits = 4096;

std::string labelOf(std::string_view token) {
  if (!token.starts_with('`')) return std::string(token);
  std::string label;
  for (std::size_t at = 1; at + 1 < token.size(); ++at)
    label += token[at] == '\\' ? token[++at] : token[at];
  return label;
}

bool isCalled(const Production& production, std::string_view label) {
  return production.label == label || production.attributes.value("klabel") == label;
}

}  // namespace

void NamedForms::resolve(Reading reading, std::span<Argument> arguments,
                         std::span<const std::uint32_t> tokens, std::vector<ReadingId>& found) {
  switch (reading.form) {
    case Form::Variable:
      reading.detail = variableNumber(tokens[0]);
      break;
    case Form::Cast:
    case Form::StrictCast:
      arguments[0].sort = reading.sort = sortNamedBy(tokens.back());
      arguments[0].exact = reading.form == Form::StrictCast;
      break;
    case Form::Projection:
      reading.sort = sortNamedBy(text(tokens[0]) == "{" ? tokens.back() : tokens[0]);
      break;
    case Form::SortTest:
      reading.detail = *dialect_.syntax().findSort(text(tokens[0]).substr(2));
      break;
    case Form::LiteralToken: {
      const auto sort = dialect_.syntax().findSort(unquote(text(tokens[4])));
      if (!sort) return refuse(tokens[4], fmt::format("there is no sort {}", text(tokens[4])));
      reading.sort = *sort;
      break;
    }
    case Form::Fields:
      if (!arguments.empty()) reading.detail = tokens[1];
      break;
    case Form::LabelCall:
      return resolveLabel(reading, tokens[0],
                          arguments.empty() ? std::vector<Elements>(1) : flatten(arguments[0]),
                          found);
    case Form::Record:
      for (const Elements& fields : flatten(arguments[0])) resolveRecord(reading, fields, found);
      return;
    default:
      break;
  }
  found.push_back(readings_.add(reading, arguments));
}

void NamedForms::refuse(std::uint32_t token, std::string message, std::string help) {
  if (!fault_) fault_ = {forest_.tokens[token], std::move(message), std::move(help)};
}

SortId NamedForms::sortNamedBy(std::uint32_t token) const {
  const std::string_view word = text(token);
  return *dialect_.syntax().findSort(word.substr(word.find_last_of(":>") + 1));
}

std::uint32_t NamedForms::variableNumber(std::uint32_t token) {
  const std::string_view name = text(token);
  const bool anonymous = name.ends_with('_') && name.find_first_not_of("!?@_") == name.npos;
  const auto [entry, isNew] =
      variables_.try_emplace({name, anonymous ? token : kNone}, readings_.variableCount);
  readings_.variableCount += isNew;
  return entry->second;
}

/// Each way to split the list at its commas, which the user's own syntax may also have.
std::vector<NamedForms::Elements> NamedForms::flatten(Argument list) const {
  checkStack();
  std::vector<Elements> lists;
  for (const ReadingId id : readings_.choices(list)) {
    const std::span<const Argument> parts = readings_.arguments(readings_[id]);
    for (Elements& elements : parts.size() == 2 ? flatten(parts[0]) : std::vector<Elements>(1)) {
      if (!parts.empty()) elements.push_back({parts.back(), readings_[id].detail});
      lists.push_back(std::move(elements));
    }
    if (lists.size() > kMaxArgumentSplits) {
      fail(sources_, readings_[id].span, "these arguments can be split in too many ways",
           "put each in brackets");
    }
  }
  return lists;
}

ReadingId NamedForms::apply(Reading reading, ProductionId id, std::vector<Argument> arguments) {
  const Production& production = dialect_.syntax().productions[id];
  auto argument = arguments.begin();
  for (const ProductionItem& item : production.items) {
    if (item.kind != ItemKind::NonTerminal) continue;
    const bool inherits = item.parameter >= 0 && item.parameter == production.parameter;
    (argument++)->sort = inherits ? sorts::kOpen : item.sort;
  }
  reading.form = Form::Production;
  reading.production = id;
  reading.sort = production.parameter < 0 ? production.sort : sorts::kOpen;
  return readings_.add(reading, arguments);
}

void NamedForms::resolveLabel(const Reading& reading, std::uint32_t token,
                              const std::vector<Elements>& lists, std::vector<ReadingId>& found) {
  const std::vector<Production>& productions = dialect_.syntax().productions;
  const std::string label = labelOf(text(token));
  const std::size_t before = found.size();
  std::optional<std::size_t> arity;
  for (ProductionId id = 0; id < productions.size(); ++id) {
    if (!isCalled(productions[id], label) || !dialect_.hasProduction(id)) continue;
    arity = productions[id].argumentSorts().size();
    for (const Elements& elements : lists) {
      if (elements.size() != *arity) continue;
      std::vector<Argument> arguments;
      for (const Element& element : elements) arguments.push_back(element.value);
      found.push_back(apply(reading, id, std::move(arguments)));
    }
  }
  if (found.size() > before) return;
  if (arity)
    return refuse(
        token, fmt::format("{} takes {} argument{}", quote(label), *arity, *arity == 1 ? "" : "s"));

  std::vector<std::string_view> names;
  std::string help;
  for (ProductionId id = 0; id < productions.size(); ++id) {
    const std::string& name = productions[id].items[0].text;
    if (dialect_.hasProduction(id)) {
      names.insert(names.end(), {name, productions[id].label});
    } else if (name == label) {
      help = fmt::format("the module {} declares it; is that imported?",
                         dialect_.syntax().modules[productions[id].module].name);
    }
  }
  refuse(token, fmt::format("no production is called {}", quote(label)),
         help.empty() ? suggest(label, names) : help);
}

void NamedForms::resolveRecord(const Reading& reading, const Elements& fields,
                               std::vector<ReadingId>& found) {
  std::vector<std::string_view> names;
  for (const ProductionItem& item : dialect_.syntax().productions[reading.production].items) {
    if (item.kind == ItemKind::NonTerminal) names.push_back(item.text);
  }
  std::vector<Argument> arguments(names.size());
  for (const auto& [value, token] : fields) {
    const std::size_t index = std::ranges::find(names, text(token)) - names.begin();
    if (index == names.size()) {
      return refuse(token, fmt::format("there is no field {} here", quote(text(token))),
                    suggest(text(token), names));
    }
    if (arguments[index].choiceCount > 0) return refuse(token, "this field is given twice");
    arguments[index] = value;
  }
  const ReadingId omitted =
      readings_.add({.form = Form::OmittedField, .rule = reading.rule, .span = reading.span}, {});
  for (Argument& argument : arguments) {
    if (argument.choiceCount == 0) argument = readings_.addChoice({&omitted, 1}, sorts::kK);
  }
  found.push_back(apply(reading, reading.production, std::move(arguments)));
}

}  // namespace kiln
