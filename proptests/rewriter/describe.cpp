#include "proptests/rewriter/describe.hpp"

#include "proptests/rewriter/vocabulary.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/integer.hpp"

namespace kiln::proptests {
namespace {

const Signature& signature() { return vocabulary().signature; }

template <typename Items>
std::string application(const std::string& head, const Items& items) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ", ") + describe(item);
  return text.empty() ? head : head + "(" + text + ")";
}

std::string describeSlots(const std::vector<SlotPattern>& slots) {
  std::string text;
  for (const auto& [slot, pattern] : slots) {
    text += " <" + std::to_string(slot) + "> " + describe(pattern);
  }
  return text;
}

std::string describeRule(const Rule& rule) {
  std::string text = describeSlots(rule.reads);
  if (rule.function != symbols::kAbsent) {
    text += application(" " + signature()[rule.function].name, rule.arguments);
  }
  for (const Condition& condition : rule.conditions) {
    text += " if " + describe(condition.value);
    if (condition.pattern) text += " matches " + describe(*condition.pattern);
  }
  for (const Binding& binding : rule.bindings) {
    text += " let V" + std::to_string(binding.variable) + " = " + describe(binding.value);
  }
  return text + "  =>" + describeSlots(rule.writes) + application(" ", rule.results) +
         " priority " + std::to_string(rule.priority);
}

}  // namespace

std::string describe(Term term) {
  if (term.symbol() == symbols::kInt) return formatInteger(term);
  if (term.symbol() == symbols::kString) return '"' + std::string(blobBytes(term)) + '"';
  if (term.symbol() == symbols::kBool) return term.is(kTrue) ? "true" : "false";
  return application(signature()[term.symbol()].name, partsOf(signature(), term));
}

std::string describe(std::span<const Owned> terms) {
  return application("", std::vector<Term>(terms.begin(), terms.end()));
}

std::string describe(const Pattern& pattern) {
  const std::string& sort = signature().sorts()[pattern.sort].name;
  switch (pattern.kind) {
    case Pattern::Kind::Variable:
      return "V" + std::to_string(pattern.variable) + ":" + sort;
    case Pattern::Kind::Literal:
      return describe(makeLiteral(pattern.symbol, pattern.text).get());
    case Pattern::Kind::Both:
      return application("both", pattern.children);
    case Pattern::Kind::HasSort:
      return application("is" + sort, pattern.children);
    default:
      return application(signature()[pattern.symbol].name, pattern.children);
  }
}

std::string describe(const std::vector<Rule>& rules) {
  std::string text;
  for (RuleId id = 0; id < rules.size(); ++id) {
    text += "\n  " + std::to_string(id) + ":" + describeRule(rules[id]);
  }
  return text;
}

std::string describe(const Firings& firings) {
  std::string text;
  for (const Firing& firing : firings) {
    text += "\n  " + std::to_string(firing.rule) + ": " + describe(firing.values);
  }
  return text;
}

}  // namespace kiln::proptests
