#include "proptests/rewriter/choices.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <sstream>

namespace kiln::proptests {

std::uint64_t below(std::uint64_t bound) {
  return *rc::Gen<std::uint64_t>([bound](const rc::Random& random, int) {
    return rc::shrinkable::shrinkRecur(rc::Random(random).next() % bound, [](std::uint64_t value) {
      return rc::shrink::towards<std::uint64_t>(value, 0);
    });
  });
}

void forAll(const std::function<void()>& property, int effort) {
  rc::detail::TestParams parameters = rc::detail::configuration().testParams;
  parameters.maxSuccess *= effort;
  const testing::TestInfo* test = testing::UnitTest::GetInstance()->current_test_info();
  const std::string name = std::string(test->test_suite_name()) + "/" + test->name();
  rc::detail::TestResult result = rc::detail::checkTestable(
      [&] { property(); }, rc::detail::TestMetadata{name, name}, parameters);
  if (result.is<rc::detail::SuccessResult>()) return;
  // The numbers drawn mean nothing to a reader; the property's notes do.
  if (result.is<rc::detail::FailureResult>()) {
    result.get<rc::detail::FailureResult>().counterExample.clear();
  }
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  ADD_FAILURE() << message.str();
}

bool drawsFullSample() {
  return rc::detail::configuration().testParams.maxSuccess >= rc::detail::TestParams().maxSuccess;
}

void note(const std::string& text) { RC_LOG() << text << '\n'; }

void require(bool claim, std::string_view what, std::source_location place) {
  if (claim) return;
  RC_FAIL(std::string(place.file_name()) + ":" + std::to_string(place.line()) + ": " +
          std::string(what));
}

}  // namespace kiln::proptests
