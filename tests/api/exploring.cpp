#include <set>

#include "tests/api/languages.hpp"

namespace kiln::test {
namespace {

constexpr const char* kEmbrace =
    "spawn { lock a; lock b; unlock b; unlock a; } lock b; lock a; unlock a; unlock b;";

TEST(Searching, FindsEveryOutcome) {
  const SearchResult result =
      tasks().parse(R"(spawn { say "a"; } echo;)").search({}, {.input = "1"}, {.workers = 2});
  std::set<std::string> outputs;
  for (const Trace& trace : result.found) {
    EXPECT_EQ(trace.result.status, Status::Finished);
    EXPECT_EQ(trace.schedule.at(0).effects.at(0), "starts thread 1");
    outputs.insert(trace.result.output);
  }
  EXPECT_TRUE(result.complete);
  EXPECT_EQ(outputs, (std::set<std::string>{"a1\n", "1\na"}));
}

TEST(Searching, SolvesAPattern) {
  const Program program = tasks().parse(kEmbrace);
  SearchQuery query{.pattern = "<busy> SetItem(X) </busy>", .anyState = true};
  std::set<std::string> held;
  for (const Trace& trace : program.search(query).found) held.insert(trace.bindings.at("X"));
  EXPECT_EQ(held, (std::set<std::string>{"a", "b"}));

  query.bound = 1;
  const SearchResult first = program.search(query);
  EXPECT_EQ(first.found.size(), 1);
  EXPECT_FALSE(first.complete);
}

TEST(Searching, CallsHooks) {
  const SearchResult result = host().parse("twice 4").search({.pattern = "<k> V:Int </k>"});
  EXPECT_EQ(result.found.at(0).bindings.at("V"), "8");
  EXPECT_EQ(host().parse("fail").search().found.at(0).result.status, Status::Stuck);
}

TEST(Searching, EndsAtEachLimit) {
  const Program program = host().parse("grow 0");
  const SearchQuery everyState{.pattern = "<k> grow N </k>", .anyState = true};
  const SearchResult few = program.search(everyState, {}, {.states = 5});
  EXPECT_FALSE(few.complete);
  EXPECT_FALSE(few.found.empty());
  EXPECT_EQ(program.search(everyState, {}, {.depth = 3}).reason, "reached the depth limit of 3");
  const CheckResult cut = program.check({}, {}, {.time = std::chrono::milliseconds(300)});
  EXPECT_EQ(std::tie(cut.verdict, cut.reason),
            std::tuple(Verdict::Unknown, "reached the time limit"));
}

TEST(Checking, ProvesAndRefutes) {
  const Program program = tasks().parse(kEmbrace);
  const CheckResult plain = program.check();
  EXPECT_EQ(plain.verdict, Verdict::Refuted);
  EXPECT_EQ(plain.counterexample.value().result.status, Status::Deadlock);
  EXPECT_EQ(program.check({.invariant = "!{ <status> 1 </status> }"}).verdict, Verdict::Holds);
  EXPECT_EQ(program.check({.ltl = "<> [] { <busy> .Set </busy> }"}).verdict, Verdict::Refuted);
  EXPECT_EQ(program.check({.ltl = "<> !{ <busy> .Set </busy> }"}).verdict, Verdict::Holds);
}

TEST(Checking, RefusesAWrongQuery) {
  const Program program = tasks().parse("echo;");
  const CheckQuery queries[] = {
      {.ltl = "[] ("}, {.invariant = "true", .ltl = "true"}, {.races = true}};
  for (const CheckQuery& query : queries) {
    EXPECT_EQ(errorOf([&] { program.check(query); }).kind, Error::Kind::Usage);
  }
  EXPECT_EQ(errorOf([&] { program.check({}, {}, {.workers = 0}); }).kind, Error::Kind::Usage);
}

}  // namespace
}  // namespace kiln::test
