// The oracle's own check: counts of matches that can be worked out on paper.
#include <gtest/gtest.h>

#include "proptests/rewriter/naive.hpp"
#include "proptests/rewriter/vocabulary.hpp"

namespace kiln::proptests {
namespace {

/// How many ways `X Y`, or `X X`, matches a term with one element for each letter.
std::size_t countCuts(Theme theme, std::string_view letters, bool linear = true) {
  const Vocabulary& words = vocabulary();
  const Family& family = words[theme];
  std::optional<Pattern> subject;
  for (const char letter : letters) {
    Pattern item = words.call(std::string(1, letter));
    if (family.element != symbols::kAbsent) {
      item = Pattern::apply(family.element, std::vector(theme == Theme::Map ? 2 : 1, item));
    }
    subject = subject ? Pattern::apply(family.join, {*subject, item}) : item;
  }
  const std::vector<Pattern> pieces = {Pattern::var(0, family.sort),
                                       Pattern::var(linear ? 1 : 0, family.sort)};
  const System system{.signature = words.signature};
  Naive naive(system);
  const Rule query{.reads = {{0, Pattern::apply(family.join, pieces)}}, .results = pieces};
  return naive.fire({query}, std::vector{naive.evaluate(*subject)}).size();
}

TEST(Oracle, CutsTermsInEveryWay) {
  EXPECT_EQ(countCuts(Theme::Free, "ab"), 1U);
  EXPECT_EQ(countCuts(Theme::C, "ab"), 2U);
  EXPECT_EQ(countCuts(Theme::A, "abc"), 2U);
  EXPECT_EQ(countCuts(Theme::AU, "abc"), 4U);
  EXPECT_EQ(countCuts(Theme::AC, "abc"), 6U);
  EXPECT_EQ(countCuts(Theme::ACU, "aab"), 6U);
  EXPECT_EQ(countCuts(Theme::Map, "abc"), 8U);
  EXPECT_EQ(countCuts(Theme::Set, "aab"), 4U);
  EXPECT_EQ(countCuts(Theme::List, "abc"), 4U);
  EXPECT_EQ(countCuts(Theme::K, "abc"), 4U);
}

TEST(Oracle, GivesARepeatedVariableOneValue) {
  EXPECT_EQ(countCuts(Theme::A, "abab", false), 1U);
  EXPECT_EQ(countCuts(Theme::A, "abba", false), 0U);
  EXPECT_EQ(countCuts(Theme::AC, "abba", false), 1U);
  EXPECT_EQ(countCuts(Theme::Set, "abba", false), 0U);
}

}  // namespace
}  // namespace kiln::proptests
