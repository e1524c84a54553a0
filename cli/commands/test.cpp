// Each program runs in a process of its own, so one that exhausts a limit harms no other.
#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <future>
#include <thread>

#include "cli/commands/command.hpp"
#include "cli/load/bundled.hpp"
#include "cli/load/workspace.hpp"
#include "cli/process/child.hpp"
#include "cli/process/files.hpp"
#include "cli/report/console.hpp"
#include "cli/report/json.hpp"
#include "cli/report/watch.hpp"

namespace kiln::cli {
namespace {

namespace fs = std::filesystem;

constexpr double kSecondsPerProgram = 60;

struct TestCase {
  std::string program;
  bool searches = false;
  std::string language;  ///< A bundled one, where `-d` names none and its folder does.

  auto operator<=>(const TestCase&) const = default;
};

std::vector<TestCase> findCases(const std::string& folder) {
  std::vector<TestCase> cases;
  try {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
      const fs::path suffix = entry.path().extension();
      if (suffix != ".out" && suffix != ".err" && suffix != ".search") continue;
      cases.push_back({fs::path(entry.path()).replace_extension(), suffix == ".search"});
    }
  } catch (const fs::filesystem_error& error) {
    throw UsageError(fmt::format("cannot read the folder {}: {}", folder, error.code().message()));
  }
  if (cases.empty()) throw UsageError(fmt::format("{} has no .out, .err or .search file", folder));
  std::ranges::sort(cases);
  cases.erase(std::unique(cases.begin(), cases.end()), cases.end());
  return cases;
}

std::string_view lineAt(std::string_view text, std::size_t start) {
  constexpr std::size_t kShownBytes = 120;
  return text.substr(start, std::min(text.find('\n', start) - start, kShownBytes));
}

std::string outputDifference(std::string_view actual, std::string_view expected) {
  const std::size_t same = std::ranges::mismatch(actual, expected).in1 - actual.begin();
  const std::size_t start = actual.substr(0, same).rfind('\n') + 1;
  const auto quoted = [&](std::string_view text) {
    if (start == text.size()) return std::string("the end");
    const bool isEnded = text.find('\n', start) != std::string_view::npos;
    return jsonString(std::string(lineAt(text, start)) + (isEnded ? "\n" : ""));
  };
  return fmt::format("line {} of the output is {}, not {}",
                     std::ranges::count(actual.substr(0, start), '\n') + 1, quoted(actual),
                     quoted(expected));
}

/// What is wrong with the result, or nothing.
std::string faultOf(const TestCase& test, const ChildResult& result) {
  std::optional<std::string> phrase =
      test.searches ? std::nullopt : readFile(test.program + ".err");
  if (result.status != (phrase ? status::kFailure : status::kSuccess)) {
    return fmt::format("exit status {}{}{}", result.status, result.errors.empty() ? "" : ": ",
                       lineAt(result.errors, 0));
  }
  if (test.searches) {
    return jsonDifference(result.output, readFile(test.program + ".search").value_or(""));
  }
  if (phrase) {
    constexpr const char* kSpace = " \t\r\n";
    phrase->erase(phrase->find_last_not_of(kSpace) + 1).erase(0, phrase->find_first_not_of(kSpace));
    if (result.errors.find(*phrase) == std::string::npos) {
      return fmt::format("standard error lacks {}: {}", jsonString(*phrase),
                         lineAt(result.errors, 0));
    }
  }
  const std::optional<std::string> expected = readFile(test.program + ".out");
  return expected && *expected != result.output ? outputDifference(result.output, *expected) : "";
}

class TestCommand : public Command {
 public:
  CommandHelp help() const override {
    return {"test",
            "Run programs against the .out, .in, .err and .search files beside them",
            {"kiln test specs/kool/tests", "kiln test -d imp.k --backend native tests"}};
  }

  void declare(Flags& flags) override {
    flags.argument("FOLDER", folder_, "Searched with its subfolders");
    flags.count("-j,--jobs", jobs_, "Programs to run at once (default: one a core)", 1);
    flags.seconds("--timeout", seconds_, "For each program (default: 60)");
    flags.choice("--output", {"auto", "json", "none"}, output_, "auto lists the failures");
    coverage_.declare(flags);
    program_.declareOptions(flags);
  }

  int run(Workspace& workspace) override {
    std::vector<TestCase> cases = findCases(folder_);
    DefinitionFlags& definition = program_.definition;
    if (definition.name.empty()) chooseLanguages(cases, workspace);
    // A faulty definition is reported once, and a sound one is compiled once for all.
    if (!definition.name.empty()) workspace.load(definition);

    if (coverage_.wanted()) {
      if (definition.name.empty())
        throw UsageError("coverage is of one definition: name it with -d");
      tally_.emplace(*workspace.definition());
    }

    const std::vector<std::string> failures = runAll(cases);
    const auto failed = static_cast<std::int64_t>(failures.size());
    const auto passed = static_cast<std::int64_t>(cases.size()) - failed;
    if (output_ == "json") {
      printResult(jsonObject({{"passed", passed}, {"failed", failed}, {"failures", failures}}) +
                  "\n");
    } else if (output_ == "auto") {
      for (const std::string& failure : failures) printResult("FAIL " + failure + "\n");
      printResult(fmt::format("{} passed, {} failed\n", passed, failed));
    }
    if (tally_) coverage_.report(*workspace.definition(), tally_->total());
    return failures.empty() ? status::kSuccess : status::kFailure;
  }

 private:
  /// The bundled language that the nearest folder around a program is named after, if any is.
  std::string languageOf(const TestCase& test, const Workspace& workspace) const {
    const fs::path within = fs::path(test.program).lexically_relative(folder_).parent_path();
    std::string language;
    for (const fs::path& name : fs::canonical(folder_).filename() / within) {
      if (findBundledLanguage(workspace.bundled(), name.string())) language = name;
    }
    return language;
  }

  void chooseLanguages(std::vector<TestCase>& cases, const Workspace& workspace) {
    for (TestCase& test : cases) test.language = languageOf(test, workspace);
    const std::string& first = cases[0].language;
    if (std::ranges::count(cases, first, &TestCase::language) == std::ssize(cases)) {
      program_.definition.name = first;
    }
  }

  std::string runOne(const TestCase& test, std::size_t number) const {
    std::vector<std::string> words = {kOwnExecutable, "run"};
    if (test.searches) words = {kOwnExecutable, "search", "--output", "json", "-j", "1"};
    if (tally_ && !test.searches) words.insert(words.end(), {"--counts", tally_->fileFor(number)});
    if (!test.language.empty()) words.insert(words.end(), {"-d", test.language});
    const std::vector<std::string> options = program_.optionWords();
    words.insert(words.end(), options.begin(), options.end());
    words.insert(words.end(), {"--timeout", std::to_string(*seconds_), "--", test.program});
    const std::string input = test.program + ".in";
    return faultOf(test, runChild(std::move(words), isFile(input) ? input : "/dev/null"));
  }

  std::vector<std::string> runAll(const std::vector<TestCase>& cases) const {
    std::vector<std::string> faults(cases.size());
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
      for (std::size_t index = next++; index < cases.size(); index = next++) {
        const TestCase& test = cases[index];
        const std::string fault = runOne(test, index);
        if (fault.empty()) continue;
        faults[index] =
            fmt::format("{}{}: {}", test.program, test.searches ? " (search)" : "", fault);
      }
    };
    std::vector<std::future<void>> workers(std::clamp<std::size_t>(
        jobs_.value_or(std::thread::hardware_concurrency()), 1, cases.size()));
    for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);
    for (std::future<void>& worker : workers) worker.get();
    std::erase(faults, "");
    return faults;
  }

  ProgramFlags program_;
  CoverageFlags coverage_;
  std::optional<CountsFolder> tally_;
  std::string folder_;
  std::string output_ = "auto";
  std::optional<std::uint64_t> jobs_;
  std::optional<double> seconds_ = kSecondsPerProgram;
};

}  // namespace

std::unique_ptr<Command> makeTestCommand() { return std::make_unique<TestCommand>(); }

}  // namespace kiln::cli
