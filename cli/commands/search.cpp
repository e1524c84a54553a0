#include "explorer/search/search.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/commands/command.hpp"
#include "cli/explore/documents.hpp"
#include "cli/explore/story.hpp"
#include "cli/page/exploration_page.hpp"
#include "cli/report/console.hpp"
#include "semantics/printer/printer.hpp"

namespace kiln::cli {
namespace {

using explorer::Finding;
using explorer::Search;

class SearchCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"search",
            "List a program's outcomes over all schedules, each with a way to reach it",
            {"kiln search race.kool", "kiln search --output json --reduce none race.kool",
             "kiln search -d imp.k sum.imp --pattern '<state>... x |-> N ...</state>'"}};
  }

  void declare(Flags& flags) override {
    flags.text("--pattern", "PATTERN", pattern_, "List the solutions of a configuration pattern");
    flags.toggle("--any-state", anyState_, "Look at the states on the way too");
    flags.count("--bound", bound_, "Stop at N outcomes or solutions", 1);
    flags_.declare(flags);
  }

  int run(Workspace& workspace) override {
    ExploreSession session(workspace, flags_, question());
    const Definition& definition = session.definition();
    std::optional<PatternQuery> pattern;
    if (!pattern_.empty()) {
      pattern = session.definition().compilePattern(session.addText("--pattern", pattern_));
      variables_ = pattern->variables;
    }
    Search search(session.subject(), {session.options(), pattern, anyState_, false, bound_});
    if (session.assists()) return session.assist(search.exploration());
    SearchReport report{session.run(search.exploration(), [&] {
      search.run();
      return search.isComplete() || search.fault();
    })};
    fill(report, session, search);

    if (flags_.output == "json") {
      printResult(searchDocument(definition, report));
    } else if (flags_.output != "none") {
      printResult(inWords(definition, report));
    }
    if (!report.exhibits.empty()) session.save(report.exhibits[0].witness.schedule);
    writeExplorationPage(flags_, "search", tally(report), report.exhibits, search.exploration());
    session.finish(search.exploration());
    if (!report.extent.cutShort) return status::kSuccess;
    printIncomplete(*report.extent.cutShort);
    return search.fault() ? status::kFailure : status::kIncomplete;
  }

 private:
  std::string question() const {
    return fmt::format("search{}{}", anyState_ ? " --any-state" : "",
                       pattern_.empty() ? "" : " --pattern '" + pattern_ + "'");
  }

  bool showsConfigurations(const Definition& definition) const {
    return flags_.output == "json" || flags_.output == "pretty" ||
           (pattern_.empty() && (anyState_ || !definition.layout().streamSlot(Stream::Output)));
  }

  void fill(SearchReport& report, ExploreSession& session, Search& search) const {
    const Definition& definition = session.definition();
    for (const Finding& state : search.finalStates()) {
      report.outputs.insert(
          explorer::capturedText(definition.layout(), state.slots, Stream::Output));
      report.deadlock = report.deadlock || state.outcome->anyWaiting();
    }
    report.areSolutions = anyState_ || !pattern_.empty();
    report.complete = !report.extent.cutShort && search.isComplete() && !search.reachedBound();
    for (const Finding& finding : search.findings()) {
      report.exhibits.push_back(exhibit(session, search, finding));
    }
    if (!report.areSolutions) std::ranges::stable_sort(report.exhibits, {}, &Exhibit::output);
    if (search.fault()) {
      report.exhibits.push_back(exhibitOf(definition, "stuck", search.witness(*search.fault())));
      report.extent.cutShort = "a step has no value";
    } else if (search.reachedBound()) {
      report.extent.cutShort.reset();
    } else if (search.reachedDepth() && !report.extent.cutShort) {
      report.extent.cutShort = session.depthReason();
    }
  }

  Exhibit exhibit(ExploreSession& session, Search& search, const Finding& finding) const {
    const Definition& definition = session.definition();
    const std::string_view kind = finding.outcome ? outcomeName(finding.outcome->kind) : "running";
    Exhibit result = exhibitOf(definition, std::string(kind), search.witness(finding.state));
    result.state = finding.state;
    if (showsConfigurations(definition)) {
      result.configuration = showConfiguration(definition, session.host(), finding.slots);
    }
    for (std::size_t index = 0; index < variables_.size(); ++index) {
      result.bindings.emplace_back(
          variables_[index].name, printTerm(definition, finding.bindings[index], PrintStyle::Line));
    }
    return result;
  }

  static std::string tally(const SearchReport& report) {
    const std::size_t count = report.exhibits.size();
    return fmt::format("{} {}{}{} ({})", count, report.areSolutions ? "solution" : "outcome",
                       count == 1 ? "" : "s", report.complete ? "" : " so far",
                       report.extent.inWords());
  }

  static std::string inWords(const Definition& definition, const SearchReport& report) {
    const std::string_view noun = report.areSolutions ? "solution" : "outcome";
    std::string text;
    std::size_t number = 0;
    for (const Exhibit& exhibit : report.exhibits) {
      text += fmt::format("{} {}: {}", noun, ++number, exhibit.kind);
      if (!exhibit.output.empty()) text += ", with output " + showText(definition, exhibit.output);
      text += "\n";
      for (const auto& [name, value] : exhibit.bindings)
        text += fmt::format("  {} = {}\n", name, value);
      text += tell(definition, exhibit.witness, "  ") + indented(exhibit.errors, "  ") +
              indented(explainEnd(definition, exhibit.witness), "  ") +
              indented(exhibit.configuration, "  ") + "\n";
    }
    return text + tally(report) + "\n";
  }

  ExploreFlags flags_;
  std::string pattern_;
  bool anyState_ = false;
  std::optional<std::uint64_t> bound_;
  std::vector<PatternVariable> variables_;
};

}  // namespace

std::unique_ptr<Command> makeSearchCommand() { return std::make_unique<SearchCommand>(); }

}  // namespace kiln::cli
