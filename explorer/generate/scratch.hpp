#pragma once

#include "semantics/definition.hpp"

namespace kiln::generate {

/// One source file of a definition, written over for each generated text, so that a million texts
/// take the room of one.
class Scratch {
 public:
  explicit Scratch(Definition& definition)
      : definition_(definition), file_(definition.sources().add("<generated>", "")) {}

  Definition& definition() const { return definition_; }

  /// Throws `SourceError`.
  Ast parse(std::string text, SortId sort) {
    Sources& sources = definition_.sources();
    sources.files[file_].text = std::move(text);
    return definition_.parsers().parseProgram(sources.whole(file_), sort);
  }

  std::optional<Ast> tryParse(std::string text, SortId sort) {
    try {
      return parse(std::move(text), sort);
    } catch (const SourceError&) {
      return std::nullopt;
    }
  }

 private:
  Definition& definition_;
  FileId file_;
};

}  // namespace kiln::generate
