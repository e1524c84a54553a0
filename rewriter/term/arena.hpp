#pragma once

#include <memory_resource>

#include "rewriter/term/term.hpp"

namespace kiln {

/// Holds pinned terms, which cost no counting and which threads may share. They end with the arena.
class TermArena {
 public:
  /// A pinned copy, with its origins and its sharing. Parts that are pinned already are kept.
  Term pin(Term term);

 private:
  std::pmr::monotonic_buffer_resource memory_;
};

}  // namespace kiln
