// Which rules can never apply to the same slots, and which can match in only one way. Both answers
// err on the safe side: they may see an overlap or a second match that cannot happen.
#pragma once

#include <boost/dynamic_bitset.hpp>
#include <map>
#include <string>

#include "rewriter/system/system.hpp"

namespace kiln {

/// What must be so for a rule to apply. Places in the slots and tests on them are numbered.
struct Requirements {
  /// The symbols that may head the term at a place.
  std::map<std::uint32_t, boost::dynamic_bitset<>> heads;
  std::map<std::uint32_t, std::string> literals;
  std::map<std::uint32_t, bool> tests;

  bool contradicts(const Requirements& other) const;
};

/// Requirements can be compared if one analysis made them.
class OverlapAnalysis {
 public:
  explicit OverlapAnalysis(const System& system);

  Requirements requirementsOf(const Rule& rule);

 private:
  class Collector;

  std::uint32_t numberOf(const std::string& description);

  const System& system_;
  std::vector<boost::dynamic_bitset<>> headsOfSort_;
  std::map<std::string, std::uint32_t> numbers_;
};

/// Whether the slots decide all of the rule's variables.
bool matchesOneWay(const Signature& signature, const Rule& rule);

}  // namespace kiln
