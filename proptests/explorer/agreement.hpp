// Compares every reduction, alone and together and with several workers, with plain search.
#pragma once

#include <string>
#include <vector>

#include "semantics/definition.hpp"

namespace kiln::proptests {

struct Question {
  std::string program;
  std::vector<std::string> atoms;
  /// A program with more states than this, unreduced, is passed over.
  std::uint64_t mostStates = 0;
};

/// How the questions went, so that a test can tell that it has tested something.
struct Coverage {
  unsigned compared = 0;
  unsigned passedOver = 0;
  unsigned deadlocks = 0;
  unsigned held = 0;
  unsigned refuted = 0;
  unsigned reordered = 0;  ///< Programs on which partial order saved states.
  unsigned resumed = 0;    ///< Checkpoints.

  void expectAll() const;
};

/// On outcomes, and on the verdicts of random properties over the atoms. Every witness is replayed.
void requireAgreement(Definition& definition, const Question& question, Coverage& coverage);

}  // namespace kiln::proptests
