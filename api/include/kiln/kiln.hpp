// kiln as a library: load a K definition, then parse, run, step, search and check its programs.
// This is the only public header; docs/embedding.md is its manual.
//
// A `Language` may be used by any number of threads at once. A `Program`, together with its
// `Execution`s, is for one thread at a time. Each object keeps alive what it needs. Structures may
// gain fields at their end, so initialise them by name.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace kiln {
inline namespace v1 {

/// As in `kiln --version`: "major.minor.patch".
std::string_view version();

/// Lines and columns count from 1, and are 0 if the place is not known.
struct Place {
  std::string file;
  unsigned line = 0;
  unsigned column = 0;
};

/// What any function here may throw. A program that goes wrong as it runs is a `Result` instead.
class Error : public std::runtime_error {
 public:
  enum class Kind {
    Definition,  ///< It cannot be read, or has a fault.
    Program,     ///< The same, of a program or of a file that it includes.
    Usage,       ///< A pattern, a property, a variable or an option is wrong.
    Limit,       ///< Stack, memory or a limit ran out, and there is nothing partial to return.
    Internal,    ///< A fault in kiln.
  };

  Error(Kind cause, const std::string& message, Place where = {})
      : std::runtime_error(message), kind(cause), place(std::move(where)) {}

  Kind kind;
  Place place;  ///< Of the first diagnostic in `what()`.
};

/// The arguments of a hook, for the length of its call. Asking for one that is missing, or is of
/// another sort, throws `std::domain_error`.
class Arguments {
 public:
  virtual std::size_t size() const = 0;
  virtual bool boolean(std::size_t index) const = 0;
  virtual std::int64_t integer(std::size_t index) const = 0;  ///< It must fit.
  virtual double real(std::size_t index) const = 0;
  /// The content of a String, of Bytes or of a token.
  virtual std::string string(std::size_t index) const = 0;
  /// A term of any sort, in the syntax of the definition.
  virtual std::string text(std::size_t index) const = 0;

 protected:
  ~Arguments() = default;
};

/// `.K`, a Bool, an Int, a Float or a string. A string becomes what the function is declared to
/// give: a String, Bytes, a token, or an Int of any size from its digits.
using Value = std::variant<std::monostate, bool, std::int64_t, double, std::string>;

/// A K function written in C++. To have no value for its arguments it throws `std::domain_error`,
/// and the program is stuck. Any other exception ends the work and reaches kiln's caller.
using Hook = std::function<Value(const Arguments&)>;

struct LanguageOptions {
  std::string mainModule{};
  std::string syntaxModule{};
  std::vector<std::string> includeFolders{};
  /// By the name in `[function, hook(NAME)]`. A hook takes the place of the function's rules.
  std::map<std::string, Hook> hooks{};
  /// Compile to machine code, which takes seconds and a C++ compiler.
  bool native = false;
};

/// What a program is given.
struct Setup {
  std::string input{};  ///< All of its standard input.
  /// Values for the `$NAME`s of the configuration, by name, as text to parse.
  std::map<std::string, std::string> variables{};
  /// For an `Execution`: a random schedule, the same for the same seed.
  std::optional<std::uint64_t> seed{};
  /// Whether the rules may run commands with `#system`.
  bool allowShell = false;
};

/// For one call. At a limit, the call returns what it has, marked as incomplete.
struct Limits {
  /// Steps for `run`; the length of a schedule, in transitions, for `search` and `check`.
  std::optional<std::uint64_t> depth{};
  std::optional<std::uint64_t> states{};
  std::optional<std::chrono::milliseconds> time{};
  std::stop_token stop{};  ///< For another thread to end the call.
  unsigned workers = 1;    ///< Threads for `search` and `check`. Each may call hooks.
};

/// A part of a parsed program, before macros are expanded.
struct SyntaxNode {
  std::string label;  ///< Of its production or, for a token, its text.
  std::string sort;
  bool isToken = false;
  std::size_t begin = 0;  ///< Bytes, in `Program::text()`.
  std::size_t end = 0;
  std::vector<std::size_t> children;  ///< Indexes in `Program::tree()`.
};

struct Step {
  std::optional<std::int64_t> thread;
  std::string rule;  ///< Its label, or else its `file:line:column`.
  Place place;       ///< In the program where that is known, and otherwise the rule's.
  /// In a schedule of `search` or `check`: what the step does, in words.
  std::vector<std::string> effects;
};

enum class Status { Finished, Failed, Deadlock, Stuck, Incomplete };

/// Where a program has got to.
struct Result {
  Status status = Status::Incomplete;
  int exitCode = 0;  ///< The value of the `exit` cell, once it has ended.
  std::uint64_t steps = 0;
  std::string output;  ///< All that it has written to standard output so far.
  std::string errors;
  std::string explanation;  ///< Why it is stuck, in deadlock or incomplete.
};

/// The values of a pattern's variables, in the syntax of the definition.
using Bindings = std::map<std::string, std::string>;

/// A state that `search` or `check` found, and the way to it.
struct Trace {
  Result result;
  std::string configuration;
  Bindings bindings;
  /// The steps that concern other threads, choose or print.
  std::vector<Step> schedule;
  std::vector<Step> cycle;  ///< What then repeats for ever, if a formula is refuted by that.
};

struct SearchQuery {
  std::string pattern{};  ///< With none, every outcome.
  bool anyState = false;  ///< Look at the states on the way too.
  std::optional<std::uint64_t> bound{};
};

struct SearchResult {
  bool complete = false;
  std::string reason;  ///< Why it is not.
  std::uint64_t states = 0;
  std::vector<Trace> found;  ///< Nearest first.
};

/// With no invariant, formula or `races`: that no run fails, or ends stuck or in deadlock.
struct CheckQuery {
  std::string invariant{};
  std::string ltl{};
  bool fair = false;
  bool races = false;
};

enum class Verdict { Holds, Refuted, Unknown };

struct CheckResult {
  Verdict verdict = Verdict::Unknown;
  std::string reason;  ///< Why it is unknown.
  std::uint64_t states = 0;
  std::optional<Trace> counterexample;
};

/// One schedule of a program. It can go on after `Limits::depth`. Any other limit, a function with
/// no value and an exception end it within a step, which leaves no configuration to look at.
class Execution {
 public:
  Result run(const Limits& limits = {});
  /// Nothing once it has ended; `run` then says how.
  std::optional<Step> step(const Limits& limits = {});

  /// As `krun` prints it.
  std::string configuration();
  /// Each way in which a configuration pattern matches.
  std::vector<Bindings> match(std::string_view pattern);

  Execution(Execution&& other) noexcept;
  Execution& operator=(Execution&& other) noexcept;
  ~Execution();

 private:
  friend class Program;
  class State;
  explicit Execution(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

class Program {
 public:
  /// In UTF-8, with `\n` at the ends of its lines.
  const std::string& text() const;
  /// The root comes first. It is flat because a tree may be deeper than a stack.
  std::vector<SyntaxNode> tree() const;

  Execution start(const Setup& setup = {}) const;
  SearchResult search(const SearchQuery& query = {}, const Setup& setup = {},
                      const Limits& limits = {}) const;
  CheckResult check(const CheckQuery& query = {}, const Setup& setup = {},
                    const Limits& limits = {}) const;

  class State;  ///< Internal.

 private:
  friend class Language;
  explicit Program(std::shared_ptr<State> state) : state_(std::move(state)) {}
  std::shared_ptr<State> state_;
};

/// A compiled definition. A definition is code: its rules can read and write files.
class Language {
 public:
  /// By the name that `kiln -d` takes, such as "kool".
  static Language bundled(std::string_view name, const LanguageOptions& options = {});
  /// From a `.k` or `.md` file.
  static Language load(const std::string& path, const LanguageOptions& options = {});

  /// As the command line prints them.
  std::vector<std::string> warnings() const;

  /// Messages call the text `name`, and the files that it includes are sought beside that. If the
  /// configuration has no `$PGM`, the one program is the empty text.
  Program parse(std::string_view text, const std::string& name = "<program>") const;
  Program parseFile(const std::string& path) const;

  class State;  ///< Internal.

 private:
  explicit Language(std::shared_ptr<State> state) : state_(std::move(state)) {}
  std::shared_ptr<State> state_;
};

}  // namespace v1
}  // namespace kiln
