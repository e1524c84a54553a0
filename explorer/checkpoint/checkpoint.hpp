// A checkpoint is one file, which only rank 0 opens. It depends on nothing that is free to change
// between builds or runs: not on the numbers of symbols, on hashes, on the shape of collections or
// on how many ranks there are. So its states are given out afresh, and get new numbers.
//
// Its first block is the header. Each of the others starts with a section, a stage and a part,
// which is the rank that wrote it; they come in the order of section and stage. With the level at
// depth D in hand, stages 0 to D - 1 are the levels before it, D is its states that have been
// visited, D + 1 the rest of it, and D + 2 the next level so far. So a state's parent is in an
// earlier stage.
#pragma once

#include "explorer/checkpoint/facts.hpp"
#include "explorer/search/sweep.hpp"

namespace kiln::explorer {

// Every rank calls these, within `Peers::together`. Only rank 0 needs the path and the facts.
void saveCheckpoint(Sweep& sweep, Peers& peers, const std::string& path, const Facts& facts);
void restoreCheckpoint(Sweep& sweep, Peers& peers, const std::string& path, const Facts& facts);

}  // namespace kiln::explorer
