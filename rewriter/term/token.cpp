#include "rewriter/term/token.hpp"

#include <mutex>
#include <shared_mutex>
#include <string>
#include <unordered_map>

#include "rewriter/term/compare.hpp"

namespace kiln {
namespace {

constexpr std::uint64_t kPayloadMask = ~std::uint64_t{0} >> Term::kPayloadShift;

struct TokenTable {
  std::shared_mutex mutex;
  std::unordered_map<std::uint64_t, std::string> texts;
};

TokenTable& table() {
  static auto* instance = new TokenTable;
  return *instance;
}

}  // namespace

Term makeToken(SymbolId symbol, std::string_view text) {
  const std::unique_lock lock(table().mutex);
  for (std::uint64_t hash = hashBytes(text.data(), text.size());; ++hash) {
    const auto entry = table().texts.try_emplace(hash & kPayloadMask, text).first;
    if (entry->second == text) return Term::atom(symbol, entry->first);
  }
}

std::string_view tokenText(Term token) {
  const std::shared_lock lock(table().mutex);
  return table().texts.at(token.payload());
}

}  // namespace kiln
