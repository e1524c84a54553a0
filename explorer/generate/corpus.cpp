#include "explorer/generate/corpus.hpp"

#include <algorithm>

namespace kiln::generate {

void Corpus::count(std::span<const std::uint32_t> rules) {
  for (const std::uint32_t rule : rules) ++rules_[rule].cases;
}

void Corpus::add(Sample sample, std::span<const std::uint32_t> rules) {
  for (const std::uint32_t rule : rules) rules_[rule].entries.push_back(entries_.size());
  const std::size_t size = sizeOf(sample);
  entries_.push_back({std::move(sample), size});
}

const Sample& Corpus::any(Generator& random) const {
  return entries_[random.below(entries_.size())].sample;
}

const Sample& Corpus::promising(Generator& random) const {
  // Each rule draws a time, which is the later the more often it has fired. The earliest wins.
  const RuleRecord* rare = nullptr;
  std::uint64_t earliest = 0;
  for (const auto& [rule, record] : rules_) {
    const std::uint64_t time = random.below(record.cases * 16);
    if (record.entries.empty() || (rare != nullptr && time >= earliest)) continue;
    rare = &record;
    earliest = time;
  }
  if (rare == nullptr || random.below(4) == 0) {
    const std::size_t first = random.below(entries_.size());
    return entries_[std::max(first, random.below(entries_.size()))].sample;
  }
  const Entry& first = entries_[rare->entries[random.below(rare->entries.size())]];
  const Entry& second = entries_[rare->entries[random.below(rare->entries.size())]];
  return (second.size < first.size ? second : first).sample;
}

}  // namespace kiln::generate
