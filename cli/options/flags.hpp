// Commands declare their flags here, as plain data. Only command_line.cpp sees CLI11, which is slow
// to compile.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace kiln::cli {

struct Flag {
  enum class Kind : std::uint8_t { Switch, Value, RepeatedValue };

  /// `-d,--definition` or, for an argument that goes by its position, `PROGRAM`.
  std::string names;
  std::string valueName;
  std::string help;
  Kind kind = Kind::Value;
  /// Called with each value. Throws `UsageError` to refuse it.
  std::function<void(const std::string&)> accept;
  bool required = false;
  /// The heading that it has in the help. With none it is left out.
  std::string group;
};

/// Each target must outlive the parse. A returned reference lasts until the next declaration.
class Flags {
 public:
  /// The heading of the flags that follow; an empty one hides them.
  void group(std::string heading) { group_ = std::move(heading); }

  /// Required, and known by its position.
  Flag& argument(std::string name, std::string& target, std::string help);
  Flag& toggle(std::string names, bool& target, std::string help);
  Flag& text(std::string names, std::string valueName, std::string& target, std::string help);
  /// May be given many times.
  Flag& texts(std::string names, std::string valueName, std::vector<std::string>& target,
              std::string help);
  Flag& choice(std::string names, std::vector<std::string> words, std::string& target,
               std::string help);
  /// A whole number, at least `least`.
  Flag& count(std::string names, std::optional<std::uint64_t>& target, std::string help,
              std::uint64_t least = 0);
  Flag& seconds(std::string names, std::optional<double>& target, std::string help);
  /// Bytes, with an optional K, M, G or T.
  Flag& size(std::string names, std::optional<std::uint64_t>& target, std::string help);
  Flag& add(Flag flag);

  const std::vector<Flag>& all() const { return flags_; }

 private:
  std::vector<Flag> flags_;
  std::string group_ = "Options";
};

}  // namespace kiln::cli
