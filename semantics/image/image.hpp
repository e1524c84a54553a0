// A definition as bytes, from which it starts again with no parsing and no compiling. Only the
// build that saved an image may restore it, and whoever stores one must guard it against damage.
#pragma once

#include "semantics/definition.hpp"

namespace kiln {

/// Save a definition before it reads a program, which would join its sources.
std::string saveDefinition(const Definition& definition);
std::unique_ptr<Definition> restoreDefinition(std::string_view image);

/// The texts that an image was compiled from.
Sources sourcesOfImage(std::string_view image);
/// The same for images that differ only in what no back end sees, such as comments and paths.
std::uint64_t codeDigestOfImage(std::string_view image);

}  // namespace kiln
