#pragma once

#include "rewriter/builtins/host.hpp"
#include "semantics/definition.hpp"

namespace kiln {

/// A fault in a file that the program asked for, and so not in the definition.
class IncludedFileError : public SourceError {
 public:
  using SourceError::SourceError;
};

/// Lets a host's rules parse files, name source positions and show terms. Hosts on several threads
/// may share it, and the definition must outlive them. `bundled` is `LoadOptions::bundled`: a
/// bundled definition finds its own files there.
Reflection reflectionOf(Definition& definition, std::span<const EmbeddedFile> bundled = {});

}  // namespace kiln
