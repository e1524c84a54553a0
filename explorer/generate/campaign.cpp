#include "explorer/generate/campaign.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "explorer/generate/shrinker.hpp"
#include "rewriter/machine/context.hpp"
#include "rewriter/term/compare.hpp"

namespace kiln::generate {
namespace {

/// A campaign gives up after this many attempts for each case that it was asked for.
constexpr std::uint64_t kAttemptsPerCase = 50;
/// And after this many in a row, if all are discards or repeats.
constexpr std::uint64_t kBarrenAttempts = 20'000;
/// Fewer than one case or rule in this many is next to nothing.
constexpr std::uint64_t kNegligible = 10;

/// Of the cases that outlast the usual depth, the first few and then one in this many go on.
constexpr std::uint64_t kOverruns = 10;

std::uint64_t depthAfter(std::uint64_t steps) { return 300 + 3 * steps; }

}  // namespace

std::vector<SortId> rootSorts(const Language& language, const CampaignOptions& options) {
  if (!options.function) return {language.programSort()};
  return language.definition().signature()[*options.function].arguments;
}

std::uint64_t CampaignReport::discarded() const {
  std::uint64_t count = 0;
  for (const auto& [reason, some] : discards) count += some.count;
  return count;
}

Campaign::Campaign(Language& language, CampaignOptions options, Claim claim)
    : language_(language),
      options_(std::move(options)),
      claim_(std::move(claim)),
      shapes_(language.definition(), rootSorts(language, options_)),
      generator_(shapes_, options_.seed, options_.functionGenerates),
      largestMutant_(2 * options_.size),
      freshDepth_(depthAfter(0)) {
  shapes_.learnLiterals(language.definition());
  for (const Sample& example : options_.examples) {
    for (const Ast& tree : example) shapes_.learnTokens(tree);
    largestMutant_ = std::max(largestMutant_, sizeOf(example) + options_.size);
  }
}

void Campaign::run() {
  std::uint64_t lastFruitful = 0;
  for (std::uint64_t count = 0; report_.tested < options_.programs && !report_.refutation;
       ++count) {
    if (runtime::isInterrupted()) runtime::abandon();
    const bool isBarren = count - lastFruitful >= kBarrenAttempts;
    if (isBarren || count / kAttemptsPerCase > options_.programs + options_.examples.size()) return;
    const std::uint64_t before = report_.tested;
    attempt(count < options_.examples.size() ? options_.examples[count] : nextSample(count));
    if (report_.tested > before) lastFruitful = count;
  }
}

Sample Campaign::nextSample(std::uint64_t attempt) {
  // A generator in K makes good programs from any arguments, while a grammar alone seldom does.
  const std::size_t oneInFresh = options_.functionGenerates ? 2 : 4;
  if (!corpus_.empty() && generator_.below(oneInFresh) != 0) {
    Sample sample = corpus_.promising(generator_);
    do {
      const bool fromItself = generator_.below(2) == 0;
      generator_.mutate(sample, fromItself ? sample : corpus_.any(generator_));
    } while (generator_.below(3) == 0);
    if (sizeOf(sample) <= largestMutant_) return sample;
  }
  const std::size_t largest = std::min<std::size_t>(options_.size, 2 + attempt);
  return generator_.generate(1 + generator_.below(largest));
}

void Campaign::attempt(Sample sample) {
  Case tested;
  Verdict verdict;
  try {
    tested = describe(sample, !options_.function);
    if (!seen_.insert(keyOf(tested)).second) return;
    verdict = judgeFresh(tested);
  } catch (const EvaluationError& error) {
    verdict = Verdict::discarded("could not be built", language_.show(error));
  }
  if (verdict.kind == Verdict::Kind::Discarded) {
    report_.discards[verdict.reason].add(verdict);
    report_.undecided += verdict.isUndecided ? 1 : 0;
    return;
  }
  ++report_.tested;
  const bool isNew = language_.coverage().keepCase();
  if (verdict.kind == Verdict::Kind::Passed) {
    if (verdict.isIdle) report_.idle.add(verdict);
    report_.cutOff += verdict.isCutOff ? 1 : 0;
    if (options_.onPass) options_.onPass(tested);
    corpus_.count(language_.coverage().rulesNoted());
    if (isNew) corpus_.add(std::move(sample), language_.coverage().rulesNoted());
    return;
  }
  report_.refutation = {tested.text, verdict};
  suspectDepth_ = depthAfter(language_.takeLongestRun());
  shrinkRefutation(shapes_, std::move(sample), !options_.function);
  if (options_.shrinksProgram) {
    const Sample program = {language_.parse(report_.refutation->text)};
    Shapes shapes(language_.definition(), {language_.programSort()});
    shapes.learnTokens(program.front());
    shrinkRefutation(shapes, program, true);
  }
}

Case Campaign::describe(const Sample& sample, bool isProgram) {
  if (isProgram) return {language_.print(sample.front())};
  Case described;
  for (const Ast& tree : sample) described.arguments.push_back(language_.build(tree));
  if (options_.functionGenerates) {
    described.text =
        language_.textOf(language_.callUnobserved(*options_.function, described.arguments));
    return described;
  }
  for (const Ast& tree : sample) {
    described.text += (&tree == sample.data() ? "" : "\n") + language_.print(tree);
  }
  return described;
}

std::uint64_t Campaign::keyOf(const Case& tested) const {
  std::uint64_t key = hashBytes(tested.text.data(), tested.text.size());
  if (!options_.argumentsMatter) return key;
  for (const Term argument : tested.arguments) key = mixBits(key + hashOf(argument));
  return key;
}

/// A program is read from its text, so what is tested is exactly what would be shown.
Verdict Campaign::judge(Case& tested) {
  language_.coverage().startCase();
  language_.takeLongestRun();
  try {
    if (!options_.function || options_.functionGenerates) {
      tested.program = language_.read(tested.text);
    }
  } catch (const SourceError& error) {
    return Verdict::discarded("did not parse", error.what());
  }
  try {
    return claim_(tested);
  } catch (const LimitError&) {
    rethrowIfInterrupted();
    return Verdict::endless();
  }
}

Verdict Campaign::judgeWithin(Case& tested, std::uint64_t depth) {
  language_.hurry(depth);
  Verdict verdict = judge(tested);
  language_.hurry(std::nullopt);
  // The rest of its run may exclude it.
  return verdict.kind == Verdict::Kind::Refuted ? judge(tested) : verdict;
}

/// In some languages a third of all programs never end, and would take nearly all the time.
Verdict Campaign::judgeFresh(Case& tested) {
  if (!options_.isImpatient) return judge(tested);
  Verdict verdict = judgeWithin(tested, freshDepth_);
  if (verdict.isCutOff && (++overruns_ < kOverruns || overruns_ % kOverruns == 0)) {
    verdict = judge(tested);
  }
  if (!verdict.isCutOff && verdict.kind != Verdict::Kind::Refuted) {
    freshDepth_ = std::max(freshDepth_, depthAfter(language_.takeLongestRun()));
  }
  return verdict;
}

/// A simpler case that fails mostly does so sooner than its parent.
Verdict Campaign::judgeSuspect(Case& tested) {
  tested.isSuspect = true;
  Verdict verdict = judgeWithin(tested, suspectDepth_);
  if (verdict.kind == Verdict::Kind::Refuted) {
    suspectDepth_ = std::min(suspectDepth_, depthAfter(language_.takeLongestRun()));
  }
  return verdict;
}

void Campaign::shrinkRefutation(const Shapes& shapes, Sample sample, bool isProgram) {
  Refutation& best = *report_.refutation;
  // Many arguments of a generator give one program.
  std::map<std::uint64_t, Verdict> verdicts;
  shrink(shapes, std::move(sample), [&](const Sample& simpler) {
    if (runtime::isInterrupted()) runtime::abandon();
    try {
      Case tested = describe(simpler, isProgram);
      if (options_.functionGenerates && !isProgram && tested.text.size() > best.text.size()) {
        return false;
      }
      const auto [known, isNew] = verdicts.try_emplace(keyOf(tested));
      if (isNew) known->second = judgeSuspect(tested);
      const Verdict& verdict = known->second;
      if (verdict.kind != Verdict::Kind::Refuted || verdict.reason != best.verdict.reason) {
        return false;
      }
      best = {tested.text, verdict, best.shrinks + (tested.text == best.text ? 0 : 1)};
      return true;
    } catch (const EvaluationError&) {
      return false;
    }
  });
}

std::optional<std::string> Campaign::shortfall(const RuleTally& rules) const {
  const std::uint64_t tested = report_.tested;
  if (report_.undecided > 0) {
    return fmt::format("{} of the discarded programs may refute the property", report_.undecided);
  }
  // Repeats alone are no fault: there may be no more cases.
  const bool ranOut = report_.discarded() <= tested && !options_.functionGenerates;
  if (tested == 0 || (tested * kNegligible < options_.programs && !ranOut)) {
    return fmt::format("only {} of {} programs could be tested", tested, options_.programs);
  }
  if ((tested - report_.idle.count) * kNegligible < tested) {
    return fmt::format("{} of {} programs did not get past their first step; one stopped {}",
                       report_.idle.count, tested, report_.idle.firstDetail);
  }
  if (rules.fired * kNegligible < rules.total()) {
    return fmt::format("only {} of {} rules fired", rules.fired, rules.total());
  }
  return std::nullopt;
}

}  // namespace kiln::generate
