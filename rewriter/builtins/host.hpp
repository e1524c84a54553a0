// The world outside the terms, as built-in functions see it.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rewriter/system/signature.hpp"
#include "rewriter/term/owned.hpp"

namespace kiln {

struct HookCall;
struct HostResources;

struct HostOptions {
  /// Live, what a stream cell is given goes out at once. Otherwise it is captured: it stays in the
  /// cell's slot, as a search needs.
  bool live = true;
  /// The whole input. Without it, standard input is fetched as the program asks for it.
  std::optional<std::string> input;
  /// Called before each wait for standard input. It may throw to end the run.
  std::function<void()> awaitInput;
  /// Takes what would go to descriptors 1 and 2 of the process.
  std::function<void(int descriptor, std::string_view text)> sink;
  /// Whether `#system` may run a command.
  bool allowShell = false;
  std::vector<std::string> arguments;  ///< For `#argv`.
  std::string compiledDirectory;       ///< For `#kompiledDirectory`.
  /// Functions of the program that embeds kiln, for hooks that kiln lacks.
  std::map<std::string, std::function<Owned(const HookCall&)>> hooks;
  /// A flag that the host's machines obey in place of `interruptMachines`. Set it atomically.
  const bool* interrupt = nullptr;
};

class Host;

/// What only the compiler knows (semantics/reflection.hpp). It refers to no host, so any may copy
/// it.
struct Reflection {
  /// The canonical name of a file, if it exists. A relative path starts beside the file that
  /// `origin` is in or, with none, beside the definition. The empty path is that file itself.
  std::function<std::optional<std::string>(const std::string& path,
                                           std::optional<std::uint32_t> origin)>
      findFile;
  /// The program in the file that `findFile` finds, pinned. Its functions run on the caller's host.
  std::function<std::optional<Term>(Host& caller, const std::string& path,
                                    std::optional<std::uint32_t> origin, SortId sort)>
      parseFile;
  /// `path:line:column` of a `Node::origin`.
  std::function<std::string(std::uint32_t origin)> position;
  /// A term in the definition's syntax: on one line, and as `krun` prints it.
  std::function<std::string(Term)> show;
  std::function<std::string(Term)> showPretty;
};

/// Each machine has one; it serves one thread.
class Host {
 public:
  explicit Host(HostOptions options = {});
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  /// Flushes the output, closes the program's files and removes its temporary ones.
  virtual ~Host();

  const HostOptions& options() const { return options_; }
  bool isLive() const { return options_.live; }

  /// Sends text to standard output (1) or standard error (2), through the C library's buffers.
  void write(int descriptor, std::string_view text);
  void flush();

  /// All the input that has been fetched, from its start.
  std::string_view input() const { return input_; }
  /// Waits for more of the input, or returns false at its end.
  bool fetchInput();

  /// Open files and the like, which only the built-in functions use.
  HostResources& resources();

  Reflection reflection;

 private:
  HostOptions options_;
  std::string input_;
  bool inputEnded_ = false;
  std::unique_ptr<HostResources> resources_;
};

/// All of standard input, for `HostOptions::input`; nothing if it is a terminal.
std::string readStandardInput();

}  // namespace kiln
