#include "proptests/explorer/agreement.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "explorer/search/check.hpp"
#include "explorer/search/exploration.hpp"
#include "explorer/search/search.hpp"
#include "proptests/explorer/formulas.hpp"
#include "proptests/explorer/sittings.hpp"
#include "proptests/rewriter/choices.hpp"
#include "semantics/reflection.hpp"

namespace kiln::proptests {
namespace {

using namespace explorer;

struct Variant {
  std::string name;
  ExploreOptions options;
};

/// The first is the oracle.
std::vector<Variant> variants() {
  return {
      {"none", {Reductions::none()}},
      {"local", {Reductions::local()}},
      {"all", {Reductions::all()}},
      {"all, 3 workers", {Reductions::all(), 3}},
      pick(std::vector<Variant>{{"none, 2 workers", {Reductions::none(), 2}},
                                {"local steps", {{.localSteps = true}}},
                                {"names", {{.names = true}}},
                                {"garbage", {{.names = true, .garbage = true}}},
                                {"symmetry", {{.symmetry = true}}},
                                {"partial order", {{.localSteps = true, .partialOrder = true}}}})};
}

/// An outcome's kind, whether a thread waits, and its configuration but for names.
using Summary = std::set<std::tuple<OutcomeKind, bool, std::uint64_t>>;

class Comparison {
 public:
  Comparison(Definition& definition, const Question& question, Coverage& coverage)
      : definition_(definition),
        question_(question),
        coverage_(coverage),
        host_({.live = false, .input = ""}),
        machine_(definition.engine(), host_),
        variants_(variants()) {
    host_.reflection = reflectionOf(definition);
    program_ = definition.parseProgram(machine_, add(question.program));
    definition.initialize(machine_, {{"PGM", program_}});
    variants_[0].options.maxStates = question.mostStates;
  }

  void run() {
    try {
      compareOutcomes();
    } catch (const LimitError&) {
      ++coverage_.passedOver;
      return;
    }
    ++coverage_.compared;
    compareVerdicts("the default property", {});
    compareVerdicts("races", {.races = true});
    const std::string first = pick(question_.atoms);
    const std::string invariant = "!(" + first + " && " + pick(question_.atoms) + ")";
    compareVerdicts(invariant, {.property = compileInvariant(definition_, add(invariant)),
                                .isInvariant = true});
    const std::string atoms[] = {first, pick(question_.atoms)};
    const std::string formula = randomFormula(atoms, 2, oneIn(4));
    const Property property = compileFormula(definition_, add(formula));
    compareVerdicts(formula, {.property = property});
    compareVerdicts(formula + " if fair", {.property = property, .fair = true});
  }

 private:
  Span add(const std::string& text) {
    return definition_.sources().whole(definition_.sources().add("generated", text));
  }
  Subject subject() const { return {definition_, machine_, host_}; }

  Summary summarise(Search& search) {
    const NameTable names(definition_.signature());
    Canonicaliser canonicaliser(definition_.layout(), names, {});
    Summary summary;
    for (const Finding& finding : search.findings()) {
      summary.emplace(finding.outcome->kind, finding.outcome->anyWaiting(),
                      canonicaliser.blindHash(finding.slots));
      const Witness witness = search.witness(finding.state);
      require(witness.outcome && witness.outcome->kind == finding.outcome->kind,
              "a witness's outcome");
      require(capturedText(definition_.layout(), witness.slots, Stream::Output) ==
                  capturedText(definition_.layout(), finding.slots, Stream::Output),
              "a witness's output");
    }
    return summary;
  }

  void compareOutcomes() {
    std::vector<Summary> summaries;
    std::map<std::string, std::uint64_t> states;
    for (const Variant& variant : variants_) {
      note("searching with " + variant.name);
      Search search(subject(), {variant.options});
      search.run();
      require(search.isComplete());
      summaries.push_back(summarise(search));
      require(summaries.back() == summaries[0], "the outcomes differ");
      states[variant.name] = search.exploration().progress().states;
    }
    require(states["all"] == states["all, 3 workers"], "workers change the count of states");
    coverage_.reordered += states["all"] < states["local"] ? 1 : 0;
    const auto waits = [](const auto& outcome) { return std::get<bool>(outcome); };
    coverage_.deadlocks += std::ranges::any_of(summaries[0], waits) ? 1 : 0;
  }

  void compareVerdicts(const std::string& name, CheckOptions options) {
    std::optional<bool> expected;
    for (const Variant& variant : variants_) {
      note("checking " + name + " with " + variant.name);
      options.explore = variant.options;
      Check check(subject(), options);
      check.run();
      require(check.holds() != check.isRefuted());
      if (check.isRefuted()) check.counterexample();
      if (!expected) expected = check.holds();
      require(check.holds() == *expected, "the verdicts differ");
    }
    ++(*expected ? coverage_.held : coverage_.refuted);
    if (!oneIn(8)) return;
    const Variant& variant = variants_[oneIn(4) ? 1 : 2];
    note("in sittings, with " + variant.name);
    options.explore = variant.options;
    coverage_.resumed += requireSameInSittings(definition_, program_, options);
  }

  Definition& definition_;
  const Question& question_;
  Coverage& coverage_;
  Host host_;
  Machine machine_;
  Term program_ = kAbsent;
  std::vector<Variant> variants_;
};

}  // namespace

void Coverage::expectAll() const {
  fmt::print(
      "{} compared, {} too large; {} deadlock, {} reordered; {} verdicts held, {} refuted; {} "
      "resumed\n",
      compared, passedOver, deadlocks, reordered, held, refuted, resumed);
  EXPECT_GT(compared, passedOver);
  if (!drawsFullSample()) return;
  EXPECT_GT(std::min({deadlocks, reordered, held, refuted, resumed}), 0U);
}

void requireAgreement(Definition& definition, const Question& question, Coverage& coverage) {
  note(question.program);
  Comparison(definition, question, coverage).run();
}

}  // namespace kiln::proptests
