// The process around the rules: its clock, its environment, its logs and its shell.
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <ctime>

#include "rewriter/builtins/host.hpp"
#include "rewriter/builtins/modules.hpp"
#include "rewriter/collections/collections.hpp"

namespace kiln::builtins {
namespace {

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

Owned contentsOf(const File& file) {
  std::rewind(file.get());
  std::string text;
  for (int byte = 0; (byte = std::fgetc(file.get())) != EOF;) text += static_cast<char>(byte);
  return makeString(text);
}

/// The command writes to files, not pipes, so that it cannot block on one while the other is read.
Owned runShell(Call call) {
  require(call.host.options().allowShell, "a shell command runs only with --allow-shell");
  std::string command = systemStringAt(call, 0);
  const File output(std::tmpfile());
  const File errors(std::tmpfile());
  if (!output || !errors) return makeIoError(call, errno);
  call.host.flush();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(errors.get()), STDERR_FILENO);
  char shell[] = "/bin/sh";
  char flag[] = "-c";
  char* const words[] = {shell, flag, command.data(), nullptr};
  pid_t child = 0;
  const int failure = posix_spawn(&child, shell, &actions, nullptr, words, environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) return makeIoError(call, failure);

  int status = 0;
  if (waitpid(child, &status, 0) < 0) return makeIoError(call, errno);
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return makeLibraryTerm(call, "#systemResult",
                         {Term::small(code), contentsOf(output), contentsOf(errors)});
}

/// Appends to the named file, with the process's number put before its name.
Owned logToFile(Call call) {
  std::string path = systemStringAt(call, 0);
  path.insert(path.rfind('/') + 1, fmt::format("{}_", getpid()));
  const std::string_view text = stringAt(call, 1);
  const File file(std::fopen(path.c_str(), "a"));
  const bool written = file &&
                       std::fwrite(text.data(), 1, text.size(), file.get()) == text.size() &&
                       std::fflush(file.get()) == 0;
  return written ? Owned(kEmptyK) : makeIoError(call, errno);
}

Owned logLine(Call call, std::string line) {
  call.host.write(STDERR_FILENO, line += '\n');
  return Owned(kEmptyK);
}

Owned trace(Call call) {
  require(call.host.reflection.showPretty != nullptr, "this program cannot print terms");
  return logLine(call, call.host.reflection.showPretty(termAt(call, 0)));
}

Owned environmentVariable(Call call) {
  const char* value = std::getenv(systemStringAt(call, 0).c_str());
  return value != nullptr ? makeString(value) : Owned(kEmptyK);
}

Owned commandLine(Call call) {
  Owned list(kEmptyList);
  for (const std::string& word : call.host.options().arguments) {
    list = lists::pushBack(std::move(list), makeString(word));
  }
  return list;
}

}  // namespace

Hooks processHooks() {
  return {
      {"IO.log", logToFile},
      {"IO.logString", [](Call call) { return logLine(call, std::string(stringAt(call, 0))); }},
      {"IO.system", runShell},
      {"IO.time", [](Call) { return makeInteger(std::time(nullptr)); }},
      {"IO.traceTerm", trace},
      {"KREFLECTION.argv", commandLine},
      {"KREFLECTION.getenv", environmentVariable},
      {"KREFLECTION.kompiledDir",
       [](Call call) { return makeString(call.host.options().compiledDirectory); }},
      {"TIMER.mark", [](Call) { return Owned(kEmptyK); }},
  };
}

}  // namespace kiln::builtins
