#include <algorithm>
#include <thread>

#include "tests/api/languages.hpp"

namespace kiln::test {
namespace {

using namespace std::chrono_literals;
using Kind = Error::Kind;

/// What a program of `host()` leaves in `<k>`.
std::string valueOf(std::string_view program, const Setup& setup = {}) {
  Execution execution = host().parse(program).start(setup);
  execution.run();
  return execution.match("<k> V </k>").at(0).at("V");
}

TEST(Loading, SaysWhatIsWrong) {
  EXPECT_EQ(errorOf([] { Language::load("no such file.k"); }).kind, Kind::Definition);
  EXPECT_TRUE(holds(errorOf([] { Language::bundled("cool"); }).what(), "kool"));

  const std::string path = KILN_SOURCE_DIR "/tests/api/running.cpp";
  const Error notK = errorOf([&] { Language::load(path); });
  EXPECT_EQ(notK.kind, Kind::Definition);
  EXPECT_EQ(std::tie(notK.place.file, notK.place.line), std::tuple(path, 1U));

  for (const char* name : {"INT.add", "STRING.find"}) {
    const Hook hook = [](const Arguments&) { return 0; };
    EXPECT_EQ(errorOf([&] {
                Language::load(KILN_SOURCE_DIR "/tests/api/host.k", {.hooks = {{name, hook}}});
              }).kind,
              Kind::Usage);
  }
}

TEST(Parsing, GivesATreeOverTheCleanText) {
  const Program program = tasks().parse("\xEF\xBB\xBFspawn {\r\n fail 12; }");
  const std::vector<SyntaxNode> tree = program.tree();
  EXPECT_EQ(tree[0].sort, "Stmts");
  const SyntaxNode& spawn = tree[tree[0].children.at(0)];
  EXPECT_EQ(program.text().substr(spawn.begin, spawn.end - spawn.begin), "spawn {\n fail 12; }");
  const auto token = std::ranges::find(tree, true, &SyntaxNode::isToken);
  EXPECT_EQ(std::tie(token->label, token->sort), std::tuple("12", "Int"));
}

TEST(Parsing, PointsAtAFault) {
  const Error error = errorOf([] { tasks().parse("echo;\n  fail ;", "a: b.tasks"); });
  EXPECT_EQ(error.kind, Kind::Program);
  EXPECT_EQ(std::tie(error.place.file, error.place.line, error.place.column),
            std::tuple("a: b.tasks", 2U, 8U));
  EXPECT_EQ(errorOf([] { tasks().parse(std::string(9, '\0')); }).kind, Kind::Program);
  EXPECT_EQ(errorOf([] { tasks().parseFile("-"); }).kind, Kind::Program);
}

TEST(Running, ReportsEachKindOfEnd) {
  const Result finished = tasks().parse(R"(say "n="; echo;)").start({.input = "41\n"}).run();
  EXPECT_EQ(std::tie(finished.status, finished.output), std::tuple(Status::Finished, "n=41\n"));

  const Result failed = tasks().parse("fail 4;").start().run();
  EXPECT_EQ(std::tie(failed.status, failed.exitCode, failed.errors),
            std::tuple(Status::Failed, 4, "it failed\n"));

  const Result blocked = tasks().parse("lock a; lock a;").start().run();
  EXPECT_EQ(blocked.status, Status::Deadlock);
  EXPECT_TRUE(holds(blocked.explanation, "<program>:1:9"));
}

TEST(Running, StepsAndRunsTakeOneSchedule) {
  const Program program = tasks().parse(R"(spawn { say "a"; say "b"; } lock x; say "c"; say "d";)");
  const Result whole = program.start({.seed = 3}).run();

  Execution execution = program.start({.seed = 3});
  EXPECT_TRUE(holds(execution.configuration(), "spawn"));
  EXPECT_EQ(execution.run({.depth = 2}).status, Status::Incomplete);
  std::uint64_t steps = 2;
  std::optional<Step> locking;
  for (; const std::optional<Step> step = execution.step(); ++steps) {
    if (step->rule == "lock") locking = step;
    EXPECT_EQ(execution.match("<busy>... SetItem(X) ...</busy>").size(), locking ? 1 : 0);
  }
  EXPECT_EQ(locking.value().thread, 0);
  EXPECT_EQ(locking->place.column, 29);
  const Result pieced = execution.run();
  EXPECT_EQ(std::tie(pieced.status, pieced.output, pieced.steps, steps),
            std::tie(whole.status, whole.output, whole.steps, whole.steps));
  EXPECT_EQ(errorOf([&] { execution.match("<nowhere> X </nowhere>"); }).kind, Kind::Usage);
}

TEST(Running, TakesVariables) {
  EXPECT_EQ(valueOf("limit"), "7");
  EXPECT_EQ(valueOf("limit", {.variables = {{"LIMIT", "9"}}}), "9");
  EXPECT_EQ(errorOf([] { valueOf("limit", {.variables = {{"LIMT", "9"}}}); }).kind, Kind::Usage);
}

TEST(Running, ALimitEndsItsOwnCallAndNoOther) {
  std::stop_source stop;
  Result other;
  std::jthread bystander(
      [&] { other = host().parse("spin").start().run({.stop = stop.get_token()}); });

  const Program endless = host().parse("endless");
  Execution execution = endless.start();
  EXPECT_EQ(execution.run({.time = 50ms}).explanation, "reached the time limit");
  EXPECT_EQ(errorOf([&] { execution.configuration(); }).kind, Kind::Usage);
  EXPECT_TRUE(holds(endless.start().configuration(), "endless"));

  stop.request_stop();
  bystander.join();
  EXPECT_EQ(std::tie(other.status, other.explanation),
            std::tuple(Status::Incomplete, "interrupted"));
}

TEST(Running, ThreadsShareALanguage) {
  std::vector<std::jthread> threads;
  for (int thread = 0; thread < 3; ++thread) {
    threads.emplace_back([thread] {
      for (int n = thread; n < 12; n += 3) {
        EXPECT_EQ(valueOf("twice " + std::to_string(n)), std::to_string(2 * n));
      }
    });
  }
}

TEST(Hooks, TakeAndGiveEachKindOfValue) {
  EXPECT_EQ(valueOf("twice 21"), "42");
  EXPECT_EQ(valueOf("huge"), "1" + std::string(30, '0'));
  EXPECT_EQ(valueOf("mix"), R"x("5 yes 0.500000 ab ada ListItem(twice 1)")x");
  EXPECT_EQ(valueOf("count"), "1 ~> 2 ~> 3");
}

TEST(Hooks, WithNoValueLeaveTheProgramStuck) {
  const std::pair<const char*, const char*> cases[] = {
      {"fail", "argument 1 is not there"},
      {"twice 99999999999999999999", "argument 1 is not within 64 bits"},
      {"wrong", "not of the sort"},
      {"absent", "`TEST.missing` is not supported"},
      {"guarded 1", "is false"}};
  for (const auto& [program, reason] : cases) {
    const Result result = host().parse(program).start().run();
    EXPECT_EQ(result.status, Status::Stuck) << program;
    EXPECT_TRUE(holds(result.explanation, reason));
  }
}

TEST(Hooks, MayThrowToTheCaller) {
  const Program program = host().parse("throw");
  EXPECT_THROW(program.start().run(), OwnException);
  EXPECT_THROW(program.search({}, {}, {.workers = 2}), OwnException);
}

}  // namespace
}  // namespace kiln::test
