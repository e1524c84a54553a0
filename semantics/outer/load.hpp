// The front end's entrance: from a definition's files to its syntax and its parsed sentences.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "rewriter/system/embedded_file.hpp"
#include "semantics/grammar/parsers.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln {

/// The files of semantics/prelude. Every definition requires `prelude.k` without saying so.
std::span<const EmbeddedFile> preludeFiles();

struct LoadOptions {
  std::string path;          ///< On disk or, if `pathIsBundled`, among `bundled`.
  std::string mainModule;    ///< By default the file's name in capitals, or else its last module.
  std::string syntaxModule;  ///< By default `<main>-SYNTAX`, or else the main module.
  std::vector<std::string> includeFolders;
  std::string markdownSelector = "k";
  /// Files that `requires` finds after those on disk and the prelude's.
  std::span<const EmbeddedFile> bundled;
  bool pathIsBundled = false;
};

struct ParsedDefinition {
  Sources sources;
  Syntax syntax;
  /// Of the main module and all that it imports: imported modules first, then as written.
  std::vector<Sentence> configurations;
  /// Rules, contexts and context aliases, likewise. Claims and simplifications are left out.
  std::vector<Sentence> sentences;
  std::vector<Diagnostic> warnings;
};

/// Throws `SourceError`, and wants `onLargeStack`.
ParsedDefinition parseDefinition(const LoadOptions& options);

}  // namespace kiln
