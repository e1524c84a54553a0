// Compares a search on one rank, in one go, with the same search spread over ranks and sittings.
#pragma once

#include "explorer/search/check.hpp"

namespace kiln::proptests {

/// Draws how many ranks each sitting has, and which of them is interrupted when. Ranks are threads
/// here, so this needs no MPI. Returns how many checkpoints were resumed.
unsigned requireSameInSittings(Definition& definition, Term program, explorer::CheckOptions check);

}  // namespace kiln::proptests
