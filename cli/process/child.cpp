#include "cli/process/child.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>

#include "cli/process/files.hpp"
#include "cli/status.hpp"

namespace kiln::cli {
namespace {

std::string contentOf(const Descriptor& file) {
  lseek(file.number(), 0, SEEK_SET);
  return readToEnd(file.number()).value_or("");
}

}  // namespace

ChildResult runChild(std::vector<std::string> words, const std::string& inputPath) {
  // Files in memory never fill up as pipes do, so nobody has to drain them while the child runs.
  const Descriptor output(memfd_create("output", MFD_CLOEXEC));
  const Descriptor errors(memfd_create("errors", MFD_CLOEXEC));
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, inputPath.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, output.number(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.number(), STDERR_FILENO);
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int ending = 0;
  if (failure != 0 || waitpid(child, &ending, 0) < 0) {
    throw UsageError(
        fmt::format("cannot run {}: {}", words[0], std::strerror(failure != 0 ? failure : errno)));
  }
  constexpr int kSignalBase = 128;
  return {WIFEXITED(ending) ? WEXITSTATUS(ending) : kSignalBase + WTERMSIG(ending),
          contentOf(output), contentOf(errors)};
}

}  // namespace kiln::cli
