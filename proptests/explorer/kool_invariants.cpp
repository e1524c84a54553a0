// KOOL's invariants, on the programs of proptests/languages/kool-programs.md.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "explorer/generate/claims.hpp"
#include "rewriter/system/build.hpp"
#include "rewriter/term/stack.hpp"
#include "semantics/reflection.hpp"

namespace kiln::generate {
namespace {

constexpr std::uint64_t kPrograms = 40;
constexpr std::uint64_t kSchedules = 8;

/// Tests the claim that `state` makes on the programs of one of the page's generators.
void expectOfPrograms(const std::string& page, const std::string& generator,
                      const std::function<Claim(Language&)>& state) {
  onLargeStack([&] {
    Definition definition({.path = KILN_SOURCE_DIR "/proptests/languages/" + page});
    Host host({.live = false, .input = "5\n7\n"});
    host.reflection = reflectionOf(definition);
    Language language(definition, host);
    Campaign campaign(language,
                      {.programs = kPrograms,
                       .size = 6,
                       .function = functionNames(definition).find(generator)->second,
                       .functionGenerates = true,
                       .shrinksProgram = true},
                      state(language));
    campaign.run();
    const CampaignReport& report = campaign.report();
    ASSERT_FALSE(report.refutation)
        << report.refutation->verdict.reason << ": " << report.refutation->verdict.detail << "\n"
        << report.refutation->text;
    EXPECT_EQ(report.tested, kPrograms);
    EXPECT_LT(report.discarded(), kPrograms / 4);
  });
}

TEST(Kool, KeepsItsLocksAndRestoresItsStacks) {
  expectOfPrograms("kool-invariants.md", "program", [](Language& kool) {
    Sources& sources = kool.definition().sources();
    const Span atom = sources.whole(sources.add("invariant", "sound"));
    return claimOf(kool, {.invariant = explorer::compileInvariant(kool.definition(), atom)});
  });
}

TEST(Kool, IsDeterministicWithoutThreads) {
  expectOfPrograms("kool-programs.md", "sequential",
                   [](Language& kool) { return claimOf(kool, {.deterministic = true}); });
}

TEST(Kool, RunsOnlyToOutcomesThatSearchFinds) {
  unsigned withSeveralResults = 0;
  expectOfPrograms("kool-programs.md", "concurrent", [&](Language& kool) -> Claim {
    return [&](const Case& tested) {
      const std::optional<std::vector<Ending>> endings = kool.search(tested.program);
      if (!endings) return Verdict::discarded("had too many states");
      std::set<std::string> outcomes;
      for (const Ending& ending : *endings) outcomes.insert(resultOf(kool, ending));
      std::set<std::string> results;
      for (std::uint64_t seed = 0; seed < kSchedules; ++seed) {
        const std::string result = resultOf(kool, kool.run(tested.program, {.seed = seed}));
        if (!outcomes.contains(result)) return Verdict::refuted("search misses a result", result);
        results.insert(result);
      }
      withSeveralResults += results.size() > 1 ? 1 : 0;
      return Verdict{};
    };
  });
  EXPECT_GT(withSeveralResults, 0U);
}

/// A walk of its own, as the collector's is what is being tested.
class Locations {
 public:
  explicit Locations(const Definition& definition)
      : signature_(definition.signature()),
        sort_(definition.syntax().findSort("Loc").value()),
        store_(definition.layout().slotOf(definition.layout().findCell("store").value()).value()),
        table_(
            definition.layout().slotOf(definition.layout().findCell("classes").value()).value()) {}

  std::size_t stored(const Row& slots) const {
    return partsOf(signature_, slots[store_]).size() / 2;
  }

  bool anyDangles(std::span<const Term> slots) const {
    std::set<std::uint64_t> keys;
    const std::vector<Term> entries = partsOf(signature_, slots[store_]);
    for (std::size_t index = 0; index < entries.size(); index += 2)
      keys.insert(entries[index].bits);
    std::vector<Term> pending(slots.begin(), slots.end());
    pending.erase(pending.begin() + table_);
    std::set<std::uint64_t> seen;
    while (!pending.empty()) {
      const Term term = pending.back();
      pending.pop_back();
      if (signature_[term.symbol()].sort == sort_ && !keys.contains(term.bits)) return true;
      if (!term.isCounted() || !seen.insert(term.bits).second) continue;
      std::ranges::copy(partsOf(signature_, term), std::back_inserter(pending));
    }
    return false;
  }

 private:
  const Signature& signature_;
  SortId sort_;
  SlotId store_;
  SlotId table_;
};

TEST(Kool, CollectionLeavesNoLocationDanglingAndChangesNoOutput) {
  unsigned withGarbage = 0;
  expectOfPrograms("kool-programs.md", "program", [&](Language& kool) -> Claim {
    return [&, locations = Locations(kool.definition())](const Case& tested) {
      bool dangles = false;
      const auto observe = [&](const Moment& moment) {
        dangles = locations.anyDangles(moment.slots);
        return !dangles;
      };
      const Ending swept = kool.run(tested.program, {.observe = observe, .collectsEagerly = true});
      if (dangles) return Verdict::refuted("a location dangles");
      const Ending plain = kool.run(tested.program);
      if (!plain.outcome) return Verdict::discarded("did not end");
      if (resultOf(kool, plain) != resultOf(kool, swept)) {
        return Verdict::refuted("collection changes the result", resultOf(kool, swept));
      }
      withGarbage += locations.stored(swept.slots) < locations.stored(plain.slots) ? 1 : 0;
      return Verdict{};
    };
  });
  EXPECT_GT(withGarbage, kPrograms / 2);
}

}  // namespace
}  // namespace kiln::generate
