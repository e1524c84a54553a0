// The samples that did something new, from which mutants are made.
#pragma once

#include <span>

#include "explorer/generate/generator.hpp"

namespace kiln::generate {

class Corpus {
 public:
  bool empty() const { return entries_.empty(); }

  /// For every case that is tested, with the rules that it fired.
  void count(std::span<const std::uint32_t> rules);
  /// For one that has been counted.
  void add(Sample sample, std::span<const std::uint32_t> rules);

  const Sample& any(Generator& random) const;
  /// Mostly a small sample that fires a rule which few cases have fired;
  /// or else a recent one.
  const Sample& promising(Generator& random) const;

 private:
  struct Entry {
    Sample sample;
    std::size_t size = 0;
  };
  struct RuleRecord {
    std::uint64_t cases = 0;
    std::vector<std::size_t> entries;
  };

  std::vector<Entry> entries_;
  std::map<std::uint32_t, RuleRecord> rules_;
};

}  // namespace kiln::generate
