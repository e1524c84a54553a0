#include "semantics/outer/load.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "semantics/outer/attribute_check.hpp"
#include "semantics/outer/declare.hpp"
#include "semantics/outer/files.hpp"
#include "semantics/outer/lint.hpp"
#include "semantics/outer/widths.hpp"
#include "semantics/passes/trees.hpp"
#include "semantics/sorts/order.hpp"

namespace kiln {
namespace {

using outer::Bubble;

bool isOnlyForProofs(const Bubble& bubble) {
  return bubble.attributes.has("simplification") || bubble.attributes.has("symbolic") ||
         bubble.attributes.has("non-executable");
}

class DefinitionParser {
 public:
  explicit DefinitionParser(ParsedDefinition& result)
      : result_(result), diagnostics_(result.sources), parsers_(result.syntax, result.sources) {}

  void run(const LoadOptions& options) {
    outer::LoadedFiles files = outer::loadFiles(options, result_.sources, diagnostics_);
    diagnostics_.check();
    modules_ = outer::selectModules(std::move(files), options, result_.sources, result_.syntax,
                                    diagnostics_);
    diagnostics_.check();
    outer::instantiateWidths(modules_, diagnostics_);
    const std::vector<outer::Name> cellSorts =
        outer::declareSyntax(modules_, result_.syntax, diagnostics_);
    diagnostics_.check();
    parseConfigurations();
    diagnostics_.check();
    checkCellSorts(cellSorts);
    outer::checkSortsAreImported(result_.syntax, diagnostics_);
    outer::checkBuiltInSortsAreClosed(result_.syntax, diagnostics_);
    outer::checkPatternsAreTokens(result_.syntax, diagnostics_);
    parsers_.reset();
    parseBubbles(false, result_.sentences);
    diagnostics_.check();
    defineConfigurationFunction();
    result_.warnings = diagnostics_.warnings();
  }

 private:
  void parseBubbles(bool configurations, std::vector<Sentence>& sentences) {
    forEachBit(importedModules(result_.syntax, result_.syntax.mainModule), [&](ModuleId module) {
      for (const Bubble& bubble : modules_[module].bubbles) {
        if ((bubble.kind == SentenceKind::Configuration) != configurations) continue;
        if (isOnlyForProofs(bubble)) continue;
        try {
          sentences.push_back(parseBubble(bubble, module));
          outer::checkDeprecations(sentences.back(), result_.syntax, diagnostics_);
        } catch (const SourceError& error) {
          diagnostics_.add(error);
        }
      }
    });
  }

  /// Final brackets that hold no known attribute, as in `M[key]`, are first tried as a term.
  Sentence parseBubble(const Bubble& bubble, ModuleId module) {
    const std::vector<Attribute>& entries = bubble.attributes.entries;
    if (!entries.empty() &&
        std::ranges::none_of(entries, outer::isKnownAttribute, &Attribute::key)) {
      try {
        return parse(bubble, {bubble.body.file, bubble.body.begin, bubble.whole.end}, {}, module);
      } catch (const SourceError&) {
        // They are attributes after all.
      }
    }
    outer::checkAttributes(bubble.attributes, outer::Bearer::Rule, diagnostics_);
    return parse(bubble, bubble.body, bubble.attributes, module);
  }

  Sentence parse(const Bubble& bubble, Span body, Attributes attributes, ModuleId module) {
    if (bubble.label) attributes.entries.push_back(*bubble.label);
    Sentence sentence = parsers_.parseSentence(body, bubble.kind, module, std::move(attributes));
    sentence.span = bubble.whole;
    return sentence;
  }

  void parseConfigurations() {
    parseBubbles(true, result_.configurations);
    diagnostics_.check();
    if (result_.configurations.empty()) {
      const FileId file = result_.sources.add("<default configuration>", "<k> $PGM:K </k>");
      result_.sources.files[file].embedded = true;
      result_.configurations.push_back(
          parsers_.parseSentence(result_.sources.whole(file), SentenceKind::Configuration));
    }
    for (Sentence& configuration : result_.configurations) {
      outer::declareCells(configuration, result_.syntax, diagnostics_);
    }
    declareRootCell();
  }

  /// The cell around all others, which rules and patterns may name as `krun` prints it.
  void declareRootCell() {
    Ast root{.kind = AstKind::Cell, .text = "generatedTop"};
    if (std::ranges::count(result_.syntax.cells, root.text, &CellSyntax::name) > 0) return;
    root.children.push_back({.kind = AstKind::Cells, .sort = sorts::kBag});
    Sentence configuration{.body = std::move(root), .module = result_.syntax.mainModule};
    outer::declareCells(configuration, result_.syntax, diagnostics_);
  }

  /// Only where it is called: a rule that reads every cell would break the rules of heaps.
  void defineConfigurationFunction() {
    const auto isCall = [&](const Ast& node) {
      return node.kind == AstKind::Apply &&
             result_.syntax.productions[node.production].label == "#configuration";
    };
    for (const Sentence& sentence : result_.sentences) {
      const Ast* call = findNode(sentence.body, isCall);
      if (call == nullptr && sentence.condition) call = findNode(*sentence.condition, isCall);
      if (call == nullptr) continue;
      const FileId file =
          result_.sources.add("<#configuration>",
                              "[[ #configuration => <generatedTop> All </generatedTop> ]] "
                              "<generatedTop> All </generatedTop>");
      result_.sources.files[file].embedded = true;
      return result_.sentences.push_back(
          parsers_.parseSentence(result_.sources.whole(file), SentenceKind::Rule,
                                 result_.syntax.productions[call->production].module));
    }
  }

  void checkCellSorts(const std::vector<outer::Name>& uses) {
    for (const outer::Name& use : uses) {
      const SortId sort = *result_.syntax.findSort(use.text);
      const bool declared = std::ranges::any_of(result_.syntax.cells, [&](const CellSyntax& cell) {
        return cell.sort == sort || cell.fragment == sort || cell.collection == sort;
      });
      if (!declared) diagnostics_.error(use.span, fmt::format("there is no sort {}", use.text));
    }
  }

  ParsedDefinition& result_;
  Diagnostics diagnostics_;
  Parsers parsers_;
  std::vector<outer::Module> modules_;
};

}  // namespace

ParsedDefinition parseDefinition(const LoadOptions& options) {
  ParsedDefinition result;
  DefinitionParser(result).run(options);
  return result;
}

}  // namespace kiln
