// The compiled machine agrees with the naive matcher, in every theory and however it was compiled.
#include <gtest/gtest.h>

#include "proptests/rewriter/agreement.hpp"
#include "proptests/rewriter/choices.hpp"

namespace kiln::proptests {
namespace {

class Matching : public testing::TestWithParam<unsigned> {
 protected:
  static void requireAgreement(std::size_t (*compare)(const RandomSystem&, const Engine&)) {
    std::size_t subjects = 0;
    std::size_t matched = 0;
    forAll([&] {
      const RandomSystem random(static_cast<Theme>(GetParam()));
      CompileOptions options{.optimise = !oneIn(3)};
      if (oneIn(4)) options.graphNodesPerRule = between(1, 3);
      note("optimise " + std::to_string(options.optimise) + ", graph nodes " +
           std::to_string(options.graphNodesPerRule) + ", control slot " +
           std::to_string(random.system.controlSlot.has_value()));
      const Engine engine(random.system, options);
      for (std::int64_t count = between(1, 4); count > 0; --count, ++subjects) {
        matched += compare(random, engine) > 0 ? 1 : 0;
      }
    });
    EXPECT_GT(matched, subjects / 4) << "too few subjects match to show anything";
  }
};

TEST_P(Matching, EnumeratesTheSameSteps) { requireAgreement(compareSteps); }
TEST_P(Matching, BindsTheSameValues) { requireAgreement(compareQueries); }
TEST_P(Matching, RunsInPlaceByAllowedSteps) { requireAgreement(compareRuns); }
TEST_P(Matching, CallsGiveAnAllowedResult) { requireAgreement(compareCalls); }

INSTANTIATE_TEST_SUITE_P(Theories, Matching, testing::Range<unsigned>(0, kThemeNames.size()),
                         [](const auto& theme) { return std::string(kThemeNames[theme.param]); });

}  // namespace
}  // namespace kiln::proptests
