#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/commands/command.hpp"
#include "cli/explore/outside.hpp"
#include "cli/explore/story.hpp"
#include "cli/prop/plan.hpp"
#include "cli/report/console.hpp"
#include "cli/report/json.hpp"

namespace kiln::cli {
namespace {

using generate::CampaignReport;

/// More would bury the verdict.
constexpr std::size_t kRulesListed = 8;

std::string shellWord(const std::string& word) {
  const auto isPlain = [](unsigned char byte) {
    return std::isalnum(byte) != 0 || std::string_view("-_./=,:+").find(byte) != std::string::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, isPlain)) return word;
  std::string quoted = "'";
  for (const char byte : word) quoted += byte == '\'' ? std::string("'\\''") : std::string(1, byte);
  return quoted + "'";
}

/// What a campaign came to.
struct Findings {
  const CampaignReport& report;
  generate::RuleTally rules;
  /// Why there is no verdict, or why shrinking stopped early.
  std::optional<std::string> cutShort;

  std::string verdict() const {
    return report.refutation ? "refuted" : cutShort ? "unknown" : "passed";
  }
};

std::string nameRule(const Definition& definition, const RuleInfo& rule) {
  const std::string place = definition.sources().describe(rule.span);
  return rule.label.empty() ? place : fmt::format("{} [{}]", place, rule.label);
}

class PropCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"prop",
            "Test a property on generated programs, and shrink one that refutes it",
            {"kiln prop -d lambda.k --assume wellTyped", "kiln prop -d imp.k --deterministic",
             "kiln prop -d imp.k --against imp-optimised.k --examples tests",
             "kiln prop -d sets.k --holds unionCommutes"}};
  }

  /// Each flag also adds itself to the command that repeats this one.
  void declare(Flags& flags) override {
    Flags own;
    flags_.declare(own);
    for (Flag flag : own.all()) {
      const std::string name = flag.names.substr(0, flag.names.find(','));
      flag.accept = [this, name, accept = flag.accept, kind = flag.kind](const std::string& word) {
        accept(word);
        if (name == "--seed" || name == "--output" || name == "--timeout") return;
        words_.insert(name == "-d" ? 0 : words_.size(),
                      " " + name + (kind == Flag::Kind::Switch ? "" : " " + shellWord(word)));
      };
      flags.group(flag.group);
      flags.add(flag);
    }
  }

  int run(Workspace& workspace) override {
    const Watchdog watchdog(flags_.limits);
    const auto language = openLanguage(workspace, flags_, flags_.program);
    printDiagnostic(warnOfOutsideEffects(language->definition(), "generated programs may too"));
    Workspace rivalWorkspace({workspace.bundled(), {}});
    const auto rival =
        flags_.namesRival() ? openLanguage(rivalWorkspace, flags_, rivalFlags(flags_)) : nullptr;
    const generate::Requirements required = requirementsOf(*language, rival.get(), flags_);
    generate::CampaignOptions options = campaignOptions(*language, flags_);
    options.argumentsMatter = required.readsArguments();
    if (!flags_.saveFolder.empty()) options.onPass = saver();

    generate::Campaign campaign(*language, std::move(options), claimOf(*language, required));
    Findings findings{campaign.report()};
    try {
      campaign.run();
    } catch (const LimitError& error) {
      findings.cutShort = Watchdog::reason(error);
    }
    Watchdog::stop();
    findings.rules = language->coverage().tally(required.functions(), required.needsRuns());
    if (!findings.cutShort && !findings.report.refutation)
      findings.cutShort = campaign.shortfall(findings.rules);
    return announce(language->definition(), findings);
  }

 private:
  std::function<void(const generate::Case&)> saver() const {
    std::error_code error;
    std::filesystem::create_directories(flags_.saveFolder, error);
    return [this, count = 0](const generate::Case& tested) mutable {
      writeFile(fmt::format("{}/{:05}.txt", flags_.saveFolder, ++count), tested.text + "\n");
    };
  }

  std::string command() const {
    return fmt::format("kiln prop{} --seed {}", words_, flags_.seed.value_or(0));
  }

  int announce(const Definition& definition, const Findings& findings) const {
    const CampaignReport& report = findings.report;
    if (flags_.output == "json") {
      printResult(document(definition, findings) + "\n");
    } else if (flags_.output != "none") {
      printResult(report.refutation ? tellRefutation(report) : tellEvidence(definition, findings));
    }
    if (flags_.stats)
      printStatistics({{"programs", report.tested}, {"discarded", report.discarded()}});
    if (findings.cutShort) printIncomplete(*findings.cutShort);
    if (report.refutation) return status::kFailure;
    return findings.cutShort ? status::kIncomplete : status::kSuccess;
  }

  std::string tellRefutation(const CampaignReport& report) const {
    const auto& [text, verdict, shrinks] = *report.refutation;
    return fmt::format("refuted: {} (program {}, shrunk {} time{})\n{}{}repeat with: {}\n",
                       verdict.reason, report.tested, shrinks, shrinks == 1 ? "" : "s",
                       indented(text, "  "), indented(verdict.detail, ""), command());
  }

  std::string tellEvidence(const Definition& definition, const Findings& findings) const {
    const auto& [report, rules, cutShort] = findings;
    std::string text = fmt::format("{}: {} program{}, {} discarded; {} of {} rules fired\n",
                                   findings.verdict(), report.tested, report.tested == 1 ? "" : "s",
                                   report.discarded(), rules.fired, rules.total());
    for (const auto& [reason, discards] : report.discards) {
      text += fmt::format("  {} {}\n", discards.count, reason);
      if (cutShort || flags_.output == "pretty") text += indented(discards.firstDetail, "    ");
    }
    if (report.cutOff > 0) {
      text += fmt::format("  {} passed as far as the limits let them run\n", report.cutOff);
    }
    const std::size_t most = flags_.output == "pretty" ? rules.total() : kRulesListed;
    const std::size_t listed = std::min(most, rules.neverFired.size());
    for (const RuleInfo* rule : std::span(rules.neverFired).first(listed)) {
      text += fmt::format("  never fired: {}\n", nameRule(definition, *rule));
    }
    if (listed == rules.neverFired.size()) return text;
    return text + fmt::format("  and {} more, which --output pretty lists\n",
                              rules.neverFired.size() - listed);
  }

  std::string document(const Definition& definition, const Findings& findings) const {
    const auto& [report, rules, cutShort] = findings;
    const auto number = [](std::uint64_t count) { return static_cast<std::int64_t>(count); };
    std::vector<std::string> neverFired;
    for (const RuleInfo* rule : rules.neverFired) neverFired.push_back(nameRule(definition, *rule));
    std::vector<JsonField> fields = {{"verdict", findings.verdict()},
                                     {"complete", !cutShort},
                                     {"programs", number(report.tested)},
                                     {"discarded", number(report.discarded())},
                                     {"seed", number(flags_.seed.value_or(0))},
                                     {"rules", number(rules.total())},
                                     {"fired", number(rules.fired)},
                                     {"neverFired", neverFired},
                                     {"command", command()}};
    if (const auto& refutation = report.refutation) {
      fields.insert(fields.end(), {{"program", refutation->text},
                                   {"reason", refutation->verdict.reason},
                                   {"detail", refutation->verdict.detail},
                                   {"shrinks", number(refutation->shrinks)}});
    }
    return jsonObject(fields);
  }

  PropFlags flags_;
  std::string words_;
};

}  // namespace

std::unique_ptr<Command> makePropCommand() { return std::make_unique<PropCommand>(); }

}  // namespace kiln::cli
