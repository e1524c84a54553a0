// Attributes that are misspelt, misplaced or unknown.
#pragma once

#include <set>

#include "semantics/outer/attributes.hpp"
#include "semantics/source/diagnostic.hpp"

namespace kiln::outer {

/// What the attributes are on.
enum class Bearer : std::uint8_t { Sort, Production, Rule, Cell };

/// Whether K gives this attribute a meaning, or once did.
bool isKnownAttribute(std::string_view key);

/// One slip away from an attribute of such a bearer is an error. Any other unknown attribute gets a
/// warning, unless it is among the `groups` that priority sentences name.
void checkAttributes(const Attributes& attributes, Bearer bearer, Diagnostics& diagnostics,
                     const std::set<std::string>& groups = {});

}  // namespace kiln::outer
