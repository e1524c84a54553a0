// The notations of rules that name a sort, a symbol or a field in one of their tokens.
#pragma once

#include <optional>

#include "semantics/grammar/readings.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln {

class NamedForms {
 public:
  NamedForms(Readings& readings, const Forest& forest, const Dialect& dialect,
             const Sources& sources)
      : readings_(readings), forest_(forest), dialect_(dialect), sources_(sources) {}

  /// Adds to `found` what the reading stands for, given the places of its own tokens: itself, for
  /// most forms, and nothing if it names what does not exist.
  void resolve(Reading reading, std::span<Argument> arguments,
               std::span<const std::uint32_t> tokens, std::vector<ReadingId>& found);
  /// Why a reading stood for nothing.
  const std::optional<Diagnostic>& fault() const { return fault_; }

 private:
  /// An element of `Arguments` or `Fields`.
  struct Element {
    Argument value;
    std::uint32_t name = kNone;
  };
  using Elements = std::vector<Element>;

  std::string_view text(std::uint32_t token) const { return sources_.text(forest_.tokens[token]); }
  void refuse(std::uint32_t token, std::string message, std::string help = {});
  SortId sortNamedBy(std::uint32_t token) const;
  std::uint32_t variableNumber(std::uint32_t token);
  std::vector<Elements> flatten(Argument list) const;
  ReadingId apply(Reading reading, ProductionId id, std::vector<Argument> arguments);
  void resolveLabel(const Reading& reading, std::uint32_t token, const std::vector<Elements>& lists,
                    std::vector<ReadingId>& found);
  void resolveRecord(const Reading& reading, const Elements& fields, std::vector<ReadingId>& found);

  Readings& readings_;
  const Forest& forest_;
  const Dialect& dialect_;
  const Sources& sources_;
  std::map<std::pair<std::string_view, std::uint32_t>, std::uint32_t> variables_;
  std::optional<Diagnostic> fault_;
};

}  // namespace kiln
