#include "cli/explore/job.hpp"

#include "explorer/store/bytes.hpp"

namespace kiln::cli {

void Job::summon(const Summons& summons) const {
  std::string words;
  explorer::putText(words, summons.identity);
  network_.broadcast(words + summons.input);
}

bool Job::awaitSummons() {
  const std::string words = network_.broadcast();
  if (words.empty()) return false;
  explorer::ByteReader reader(words);
  summons_.identity = reader.text();
  summons_.input = reader.rest();
  return true;
}

}  // namespace kiln::cli
