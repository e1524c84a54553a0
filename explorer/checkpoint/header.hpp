// What the writer and the reader of a checkpoint agree on. Any change here is a new version.
#pragma once

#include <array>

#include "explorer/checkpoint/facts.hpp"
#include "explorer/search/sweep.hpp"

namespace kiln::explorer {

/// A state is written as its number and its part, and a part numbers its states as it writes them.
enum class Section : std::uint8_t {
  States = 0,         ///< A stream of rows for each part, which runs on from block to block.
  Postponements = 1,  ///< A state's number, and the state that it points to.
  Sightings = 2,      ///< An index in `kSavedKinds`, a state and a depth.
  Graph = 3,  ///< A state's number, its valuation, a count, and each target and whom it skips.
};

inline constexpr std::array kSavedKinds = {Sighting::Kind::Flagged, Sighting::Kind::Race,
                                           Sighting::Kind::Failing, Sighting::Kind::Final,
                                           Sighting::Kind::Fault};

void putState(std::string& bytes, StateRef state);
StateRef takeState(ByteReader& bytes);

struct Header {
  Facts facts;
  std::string representation;
  std::string initialRow;
  Rank parts = 1;
  std::uint64_t depth = 0;
  bool hasGraph = false;
  Effort effort;

  /// Adds the facts that the sweep knows of itself.
  static Header describe(Sweep& sweep, Rank parts, Facts facts, const Glossary& glossary);
  static Header read(std::string_view block);
  std::string write() const;

  /// Throws `CheckpointError` unless the sweep may go on from this one's states.
  void requireFit(Sweep& sweep, const Facts& given, const Glossary& glossary) const;
};

}  // namespace kiln::explorer
