#include "semantics/outer/widths.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "rewriter/builtins/machine_integers.hpp"

namespace kiln::outer {
namespace {

constexpr std::size_t kMostWidths = 32;
constexpr std::size_t kMostWidthsOfSentence = 2;

void forEachProduction(SortSentence& sentence, const auto& visit) {
  for (PriorityBlock& block : sentence.blocks) std::ranges::for_each(block.productions, visit);
}

void forEachSort(SortSentence& sentence, const auto& visit) {
  visit(sentence.sort);
  if (sentence.synonymOf) visit(*sentence.synonymOf);
  forEachProduction(sentence, [&](Production& production) {
    for (Item& item : production.items) visit(item.sort);
  });
}

void replaceAll(std::string& text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != text.npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
}

SortSentence withWidth(SortSentence sentence, const std::string& parameter, std::size_t width) {
  const std::string from = fmt::format("{{{}}}", parameter);
  const std::string to = fmt::format("{{{}}}", width);
  std::erase(sentence.parameters, parameter);
  forEachSort(sentence, [&](Name& sort) { replaceAll(sort.text, from, to); });
  forEachProduction(sentence, [&](Production& production) {
    for (Item& item : production.items) {
      if (item.kind == ItemKind::Regex) replaceAll(item.text, from, std::to_string(width));
    }
    for (Attribute& attribute : production.attributes.entries)
      replaceAll(attribute.value, from, to);
  });
  return sentence;
}

class Instantiator {
 public:
  explicit Instantiator(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  void noteWidths(SortSentence& sentence) {
    forEachSort(sentence, [&](Name& sort) {
      std::erase(sort.text, ' ');
      if (sort.text.find('{') == std::string::npos) return;
      if (const std::optional<std::size_t> width = machineWidth(sort.text)) {
        sort.text = sortOfWidth(*width);
        if (widths_.insert(*width).second && widths_.size() == kMostWidths + 1)
          diagnostics_.error(sort.span,
                             fmt::format("a definition may have {} widths", kMostWidths));
      } else if (std::ranges::count(sentence.parameters, sort.text, sortOfWidth<std::string>) ==
                 0) {
        diagnostics_.error(
            sort.span, fmt::format("the sort {} is not supported", sort.text),
            fmt::format("only MInt has a parameter: a width from 1 to {}", kMaxMachineWidth));
      }
    });
    if (widthParameters(sentence).size() > kMostWidthsOfSentence) {
      diagnostics_.error(
          sentence.sort.span,
          fmt::format("a sentence may have {} parameters that are widths", kMostWidthsOfSentence));
    }
  }

  void addCopies(SortSentence sentence, std::vector<SortSentence>& copies) const {
    const std::set<std::string> parameters = widthParameters(sentence);
    if (parameters.empty()) return copies.push_back(std::move(sentence));
    for (const std::size_t width : widths_)
      addCopies(withWidth(sentence, *parameters.begin(), width), copies);
  }

 private:
  template <typename Width>
  static std::string sortOfWidth(const Width& width) {
    return fmt::format("MInt{{{}}}", width);
  }

  static std::set<std::string> widthParameters(SortSentence& sentence) {
    std::set<std::string> found;
    for (const std::string& parameter : sentence.parameters) {
      const std::string wanted = sortOfWidth(parameter);
      forEachSort(sentence, [&](const Name& sort) {
        if (sort.text == wanted) found.insert(parameter);
      });
    }
    return found;
  }

  Diagnostics& diagnostics_;
  std::set<std::size_t> widths_;
};

}  // namespace

void instantiateWidths(std::vector<Module>& modules, Diagnostics& diagnostics) {
  Instantiator instantiator(diagnostics);
  for (Module& module : modules) {
    for (SortSentence& sentence : module.sorts) instantiator.noteWidths(sentence);
  }
  diagnostics.check();
  for (Module& module : modules) {
    std::vector<SortSentence> copies;
    for (SortSentence& sentence : module.sorts) instantiator.addCopies(std::move(sentence), copies);
    module.sorts = std::move(copies);
  }
}

}  // namespace kiln::outer
