// The configuration as one term, for people to read.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "configurations/layout.hpp"
#include "rewriter/term/owned.hpp"

namespace kiln {

/// What K's stream cells show beside the slots.
struct StreamView {
  /// True in a run, whose streams are the process's own; false in a search.
  bool live = true;
  /// All the input that has been fetched, from its start.
  std::string_view input;
};

/// The term of the root cell, with the focus among the other threads and the streams as K has them.
Owned configurationTerm(const CellLayout& layout, std::span<const Term> slots,
                        const StreamView& streams = {});

/// The terms of the cells directly within the term of a cell or a fragment that is not a leaf: in
/// the order of their declaration, each instance of a repeated cell on its own.
std::vector<Owned> subcells(const CellLayout& layout, const Signature& signature, Term cell);

/// The instances in the field of an optional or repeated cell, borrowed. Threads come by number.
std::vector<Term> instancesOf(const CellLayout& layout, const Signature& signature, CellId cell,
                              Term field);

}  // namespace kiln
