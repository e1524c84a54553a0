#include "rewriter/native/toolchain.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <optional>
#include <sstream>

#include "rewriter/native/native.hpp"

namespace kiln {
namespace {

constexpr std::size_t kLogBytesShown = 2000;

bool isProgram(const std::string& name) {
  if (name.find('/') != std::string::npos) return access(name.c_str(), X_OK) == 0;
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (access((std::filesystem::path(folder) / name).c_str(), X_OK) == 0) return true;
  }
  return false;
}

std::optional<pid_t> start(Command command, const std::filesystem::path& log) {
  std::vector<char*> words;
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(),
                                   O_WRONLY | O_CREAT | O_APPEND, S_IRUSR | S_IWUSR);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t process = 0;
  const int failure = posix_spawnp(&process, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return failure == 0 ? std::optional(process) : std::nullopt;
}

bool succeeds(pid_t process) {
  int status = 0;
  while (waitpid(process, &status, 0) < 0) {
    if (errno != EINTR) return false;
  }
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

}  // namespace

std::string findCompiler() {
  if (const char* chosen = std::getenv("KILN_CXX"); chosen != nullptr && *chosen != '\0') {
    if (isProgram(chosen)) return chosen;
    throw NativeError("KILN_CXX names the C++ compiler `" + std::string(chosen) +
                      "`, but there is no such program");
  }
  for (const char* name : {"c++", "g++", "clang++"}) {
    if (isProgram(name)) return name;
  }
  throw NativeError(
      "native code needs a C++ compiler, and there is none on PATH: install g++, or name one in "
      "KILN_CXX");
}

void runAll(const std::vector<Command>& commands, const std::filesystem::path& log) {
  std::vector<std::optional<pid_t>> processes;
  for (const Command& command : commands) processes.push_back(start(command, log));
  bool allSucceed = true;
  for (const auto process : processes) allSucceed = process && succeeds(*process) && allSucceed;
  if (allSucceed) return;
  std::string output(kLogBytesShown, '\0');
  std::ifstream file(log);
  output.resize(file.read(output.data(), std::ssize(output)).gcount());
  throw NativeError("the C++ compiler `" + commands[0][0] + "` failed" +
                    (output.empty() ? "" : ":\n" + output));
}

}  // namespace kiln
