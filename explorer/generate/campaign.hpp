// Tests a claim on many generated cases, steered by coverage, and shrinks one that refutes it.
#pragma once

#include <map>

#include "explorer/generate/corpus.hpp"
#include "explorer/generate/language.hpp"

namespace kiln::generate {

/// What a claim is tested on.
struct Case {
  std::string text;
  /// What the text reads as. `kAbsent` where the arguments themselves are being tested.
  Owned program;
  /// Of the function that `CampaignOptions` names, if it names one.
  Row arguments;
  /// It is being shrunk, so a claim that samples may try harder.
  bool isSuspect = false;
};

struct Verdict {
  enum class Kind : std::uint8_t { Passed, Discarded, Refuted };

  Kind kind = Kind::Passed;
  /// A phrase. Discards are counted by it, and shrinking keeps it.
  std::string reason;
  std::string detail;
  /// It passed, but came to a halt at once.
  bool isIdle = false;
  /// It passed as far as the limit on steps let it run, or was discarded for reaching that.
  bool isCutOff = false;
  /// It was discarded though it may be a counterexample, so the claim cannot pass.
  bool isUndecided = false;

  static Verdict discarded(std::string why, std::string more = {}) {
    return {Kind::Discarded, std::move(why), std::move(more)};
  }
  static Verdict endless() {
    return {.kind = Kind::Discarded, .reason = "did not end within the limits", .isCutOff = true};
  }
  static Verdict undecided(std::string why, std::string more) {
    return {.kind = Kind::Discarded,
            .reason = std::move(why),
            .detail = std::move(more),
            .isUndecided = true};
  }
  static Verdict refuted(std::string why, std::string more = {}) {
    return {Kind::Refuted, std::move(why), std::move(more)};
  }
};

/// It must give the same verdict whenever it gets the same case.
using Claim = std::function<Verdict(const Case&)>;

struct CampaignOptions {
  std::uint64_t seed = 0;
  /// How many distinct cases are to pass.
  std::uint64_t programs = 1000;
  /// Of a new sample, in nodes that have children. Mutants may grow to twice that.
  std::size_t size = 20;
  /// Whether most runs may be cut off when they outlast, by far, all that have ended.
  bool isImpatient = true;

  /// What is generated is a program or else the arguments of this function.
  std::optional<SymbolId> function;
  /// Whether the function is a generator: it gives the program, or its text.
  bool functionGenerates = false;
  /// Whether to go on to shrink what the generator gave, as any program.
  bool shrinksProgram = false;
  /// Whether cases with one text differ if their arguments do.
  bool argumentsMatter = false;

  /// Tested first, and then mutated.
  std::vector<Sample> examples;
  /// Called for each case that passes.
  std::function<void(const Case&)> onPass;
};

/// The sorts of the trees that are generated.
std::vector<SortId> rootSorts(const Language& language, const CampaignOptions& options);

/// Cases that came to the same end.
struct Group {
  std::uint64_t count = 0;
  std::string firstDetail;

  void add(const Verdict& verdict) {
    if (count++ == 0) firstDetail = verdict.detail;
  }
};

struct Refutation {
  std::string text;
  Verdict verdict;
  std::uint64_t shrinks = 0;
};

struct CampaignReport {
  /// Distinct cases that were not discarded, with the one that refutes the claim.
  std::uint64_t tested = 0;
  Group idle;
  std::uint64_t cutOff = 0;
  std::uint64_t undecided = 0;
  std::map<std::string, Group> discards;
  std::optional<Refutation> refutation;

  std::uint64_t discarded() const;
};

class Campaign {
 public:
  /// Throws `SourceError` if nothing can be generated.
  Campaign(Language& language, CampaignOptions options, Claim claim);

  /// After a `LimitError`, the report has what was found so far.
  void run();
  const CampaignReport& report() const { return report_; }
  /// Why the cases that passed are no evidence, if they are not.
  std::optional<std::string> shortfall(const RuleTally& rules) const;

 private:
  Sample nextSample(std::uint64_t attempt);
  void attempt(Sample sample);
  /// With no program yet. Throws `EvaluationError` and `LimitError`.
  Case describe(const Sample& sample, bool isProgram);
  std::uint64_t keyOf(const Case& tested) const;
  Verdict judge(Case& tested);
  Verdict judgeWithin(Case& tested, std::uint64_t depth);
  Verdict judgeFresh(Case& tested);
  Verdict judgeSuspect(Case& tested);
  void shrinkRefutation(const Shapes& shapes, Sample sample, bool isProgram);

  Language& language_;
  CampaignOptions options_;
  Claim claim_;
  Shapes shapes_;
  Generator generator_;
  Corpus corpus_;
  std::size_t largestMutant_;
  /// Fewer steps than the language allows, which most cases that end at all end within.
  std::uint64_t freshDepth_;
  std::uint64_t suspectDepth_ = 0;
  std::uint64_t overruns_ = 0;
  std::unordered_set<std::uint64_t> seen_;
  CampaignReport report_;
};

}  // namespace kiln::generate
