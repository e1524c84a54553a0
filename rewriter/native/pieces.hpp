// A C++ compiler's time grows faster than the length of a function, so a long procedure becomes
// several. A jump from one to another is a tail call, which carries the registers in the spill.
#pragma once

#include <set>
#include <span>
#include <vector>

#include "rewriter/match/code.hpp"

namespace kiln {

struct Piece {
  std::span<const Instruction> instructions;
  std::set<Label> entrances;  ///< Its labels that other pieces go to.
  /// The labels of other pieces that it goes to, each with the number of that piece.
  std::set<std::pair<Label, std::size_t>> exits;
};

/// One piece, if the procedure has at most `longest` instructions. Otherwise pieces of about half
/// that. All but the first start with a label, which the piece before may run into.
std::vector<Piece> cutIntoPieces(const Procedure& procedure, std::size_t longest);

}  // namespace kiln
