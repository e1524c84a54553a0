// Cuts a sequence, a collection or an A or AC term into as many pieces as a pattern joins.
#pragma once

#include <functional>
#include <span>

#include "rewriter/system/pattern.hpp"

namespace kiln::proptests {

bool isJoin(const Signature& signature, const Pattern& pattern);

/// Visits every way to write the term as the pattern's operator over one piece for each child,
/// except those that give several elements to a child that can plainly match only one.
void forEachCut(const Signature& signature, const Pattern& pattern, Term term,
                const std::function<void(std::span<const Term>)>& visit);

}  // namespace kiln::proptests
