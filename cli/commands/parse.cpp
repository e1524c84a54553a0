#include <fmt/core.h>

#include "cli/commands/command.hpp"
#include "cli/load/workspace.hpp"
#include "cli/process/limits.hpp"
#include "cli/report/console.hpp"
#include "cli/report/json.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::cli {
namespace {

/// Writes a program as it was parsed: its macros are not expanded, nor its functions evaluated.
class TreeWriter {
 public:
  explicit TreeWriter(const Definition& definition) : definition_(definition) {}

  /// A line a node. Indenting stops at some depth, or a long list would take quadratic space.
  void outline(const Ast& root) {
    constexpr std::size_t kMaxIndent = 120;
    std::vector<std::pair<const Ast*, std::size_t>> pending = {{&root, 0}};
    while (!pending.empty()) {
      const auto [node, indent] = pending.back();
      pending.pop_back();
      text_.append(std::min(indent, kMaxIndent), ' ');
      text_ += fmt::format("{} : {}\n", nameOf(*node), sortOf(*node));
      for (auto child = node->children.rbegin(); child != node->children.rend(); ++child) {
        pending.emplace_back(&*child, indent + 2);
      }
    }
  }

  void json(const Ast& node) {
    checkStack();
    const bool isToken = node.kind == AstKind::Token;
    text_ += fmt::format(R"({{"{}":{},"sort":{},"begin":{},"end":{})", isToken ? "token" : "label",
                         jsonString(nameOf(node)), jsonString(sortOf(node)), node.span.begin,
                         node.span.end);
    if (!isToken) {
      text_ += R"(,"children":[)";
      for (const Ast& child : node.children) {
        if (&child != node.children.data()) text_ += ',';
        json(child);
      }
      text_ += ']';
    }
    text_ += '}';
  }

  std::string& text() { return text_; }

 private:
  const std::string& nameOf(const Ast& node) const {
    return node.kind == AstKind::Token ? node.text
                                       : definition_.syntax().productions[node.production].label;
  }
  const std::string& sortOf(const Ast& node) const {
    return definition_.syntax().sorts[node.sort].name;
  }

  const Definition& definition_;
  std::string text_;
};

class ParseCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"parse",
            "Print a program's tree",
            {"kiln parse hello.kool", "echo '1 + 2 * 3' | kiln parse -d imp.k --sort Exp -"}};
  }

  void declare(Flags& flags) override {
    flags.argument("PROGRAM", path_, "A file, or - for standard input");
    flags.choice("--output", {"auto", "pretty", "json", "none"}, output_,
                 "auto is the tree; pretty is the text that K prints");
    flags.text("--sort", "SORT", sort_, "Parse a term of this sort (default: that of $PGM)");
    flags.toggle("--stats", stats_, "Print time and memory");
    definition_.declare(flags);
    limits_.declareResources(flags);
  }

  int run(Workspace& workspace) override {
    const Watchdog watchdog(limits_);
    Definition& definition = workspace.load(definition_, path_);
    const SortId sort = chosenSort(definition);
    const Span text = readProgram(definition, path_);
    if (output_ == "pretty") {
      const std::unique_ptr<Host> host = workspace.makeHost({});
      Machine machine(definition.engine(), *host);
      const Term term =
          blamingProgram([&] { return definition.parseProgram(machine, text, sort); });
      printResult(printTerm(definition, term) + "\n");
    } else {
      printTree(definition,
                blamingProgram([&] { return definition.parsers().parseProgram(text, sort); }));
    }
    if (stats_) printStatistics({});
    return status::kSuccess;
  }

 private:
  SortId chosenSort(const Definition& definition) const {
    if (sort_.empty()) return definition.variableSort("PGM").value_or(sorts::kK);
    const std::optional<SortId> sort = definition.syntax().findSort(sort_);
    if (!sort) throw UsageError(fmt::format("--sort: the definition has no sort {}", sort_));
    return *sort;
  }

  void printTree(const Definition& definition, const Ast& tree) const {
    TreeWriter writer(definition);
    if (output_ == "auto") writer.outline(tree);
    if (output_ == "json") {
      writer.json(tree);
      writer.text() += '\n';
    }
    printResult(writer.text());
  }

  DefinitionFlags definition_;
  LimitFlags limits_;
  std::string path_;
  std::string output_ = "auto";
  std::string sort_;
  bool stats_ = false;
};

}  // namespace

std::unique_ptr<Command> makeParseCommand() { return std::make_unique<ParseCommand>(); }

}  // namespace kiln::cli
