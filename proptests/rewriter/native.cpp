// Native code takes the very steps that bytecode takes, and both are steps that the oracle allows.
#include "rewriter/native/native.hpp"

#include <gtest/gtest.h>

#include "proptests/rewriter/agreement.hpp"
#include "proptests/rewriter/choices.hpp"
#include "proptests/rewriter/leaks.hpp"
#include "rewriter/builtins/host.hpp"
#include "rewriter/machine/machine.hpp"
#include "rewriter/match/code.hpp"
#include "rewriter/term/compare.hpp"
#include "rewriter/term/errors.hpp"

namespace kiln::proptests {
namespace {

/// The slots after some steps, then the number taken; nothing if a step fails.
Slots afterSteps(const Engine& engine, const Slots& start, std::uint64_t fuel) {
  const LeaksAllowed mayFail;
  Host host;
  Machine machine(engine, host);
  for (SlotId slot = 0; slot < start.size(); ++slot) machine.setSlot(slot, deepCopy(start[slot]));
  try {
    const auto steps = static_cast<std::int64_t>(machine.run(fuel).steps);
    Slots end(machine.slots().begin(), machine.slots().end());
    end.emplace_back(Term::small(steps));
    return end;
  } catch (const EvaluationError&) {
    return {};
  }
}

TEST(Native, AgreesWithBytecodeAndTheOracle) {
  // Each system costs a run of the C++ compiler, so there are few, with many subjects each.
  constexpr std::size_t kSystemsPerTheme = 2;
  constexpr int kSubjects = 12;
  const auto folder = std::filesystem::path(testing::TempDir()) / "kiln-native-proptests";
  std::size_t drawn = 0;
  std::size_t systems = 0;
  std::size_t steps = 0;
  std::size_t listed = 0;
  bool failing = false;
  forAll([&] {
    if (!failing && (++drawn % 4 != 0 || systems == kSystemsPerTheme * kThemeNames.size())) return;
    failing = true;
    const RandomSystem random(static_cast<Theme>(systems % kThemeNames.size()));
    const Engine bytecode(random.system);
    Engine native(random.system);
    // Each theme is compiled once whole and once in many pieces.
    const std::size_t longest = systems < kThemeNames.size() ? kLongestNativeFunction : 20;
    native.useNative(loadNative(native, compileNative(native, folder, longest)));
    for (int subject = 0; subject < kSubjects; ++subject) {
      const Slots start = random.drawSlots();
      const std::uint64_t fuel = below(6);
      require(std::ranges::equal(afterSteps(bytecode, start, fuel), afterSteps(native, start, fuel),
                                 TermEqual()));
      steps += compareRuns(random, native) + compareCalls(random, native);
      if (native.code().allSteps != kNoProcedure) listed += compareSteps(random, native);
    }
    failing = false;
    ++systems;
  });
  std::filesystem::remove_all(folder);
  EXPECT_GT(steps, systems * kSubjects / 2) << "too few steps to show anything";
  EXPECT_TRUE(listed > 0 || !drawsFullSample()) << "no native query has matched";
}

}  // namespace
}  // namespace kiln::proptests
