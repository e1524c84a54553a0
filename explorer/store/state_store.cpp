#include "explorer/store/state_store.hpp"

#include <algorithm>
#include <bit>
#include <string>

namespace kiln::explorer {
namespace {

/// What the low bits of a code say that the others hold.
enum Tag : std::uint32_t {
  kShortInt,   ///< The integer itself.
  kNode,       ///< An id in the term table.
  kImmediate,  ///< The id of the term's word.
  kPair,       ///< The id of two codes.
};

constexpr unsigned kTagBits = 32 - TermTable::kIdBits;
constexpr std::uint64_t kIdLimit = std::uint64_t{1} << TermTable::kIdBits;
constexpr unsigned kRecentWordBits = 11;

constexpr std::uint32_t tagged(Tag tag, std::uint32_t value) { return value << kTagBits | tag; }
constexpr Tag tagOf(std::uint32_t code) { return static_cast<Tag>(code % (1U << kTagBits)); }
constexpr std::uint64_t packPair(std::uint32_t left, std::uint32_t right) {
  return std::uint64_t{left} << 32 | right;
}

/// Stands before the children of a node that is spread.
struct Spread {
  SymbolId symbol;
  std::uint32_t arity;
  std::uint32_t present;  ///< A bit for each child that is not the empty collection.

  /// No term is an atom of `kAbsent` with a payload.
  Term pack() const {
    return Term::atom(symbols::kAbsent, std::uint64_t{present} << 21 | arity << 16 | symbol);
  }
  static bool isPacked(Term term) {
    return term.isAtom() && term.symbol() == symbols::kAbsent && term.payload() != 0;
  }
  static Spread unpack(Term term) {
    const std::uint64_t bits = term.payload();
    return {static_cast<SymbolId>(bits), static_cast<std::uint32_t>(bits >> 16 & 31),
            static_cast<std::uint32_t>(bits >> 21)};
  }
};

}  // namespace

LimitError tooManyStates(std::uint64_t limit) {
  return LimitError("reached the limit of " + std::to_string(limit) + " states");
}

StateStore::StateStore(const NameTable& names, std::span<const Term> base,
                       std::vector<SlotId> varying, std::uint64_t capacity, bool oneOfMany)
    : varying_(std::move(varying)),
      capacity_(std::min<std::uint64_t>(capacity, kNoState)),
      terms_(names),
      words_(kIdLimit),
      states_(kNoState) {
  if (oneOfMany) parentRanks_.emplace(kNoState);
  TermInterner interner(terms_);
  for (const Term value : base) base_.push_back(interner.intern(value));
  // An untouched entry of a codec's cache says that the word 0 has the id 0.
  addWord(0);
}

std::size_t StateStore::bytes() const {
  return terms_.bytes() + words_.bytes() + wordIndex_.bytes() + states_.bytes() +
         stateIndex_.bytes() + (parentRanks_ ? parentRanks_->bytes() : 0);
}

void StateStore::reclaim() {
  terms_.reclaim();
  wordIndex_.reclaim();
  stateIndex_.reclaim();
}

std::uint32_t StateStore::addWord(std::uint64_t value) {
  const auto matches = [&](std::uint32_t id) { return words_[id] == value; };
  const auto create = [&] {
    const std::uint32_t id = words_.claim();
    words_[id] = value;
    return id;
  };
  return wordIndex_.findOrAdd(mixBits(value), matches, create);
}

StateId StateStore::addState(const Root& root, StateRef parent) {
  const auto matches = [&](StateId id) { return states_[id].root == root; };
  const auto create = [&] {
    if (size() >= capacity_) throw tooManyStates(capacity_);
    if (parentRanks_) parentRanks_->claim();
    const StateId id = states_.claim();
    states_[id] = {root, parent.id};
    if (parentRanks_) (*parentRanks_)[id] = static_cast<std::uint16_t>(parent.rank);
    return id;
  };
  std::uint64_t hash = 0;
  for (const Code code : root) hash = (std::rotl(hash, 23) ^ code) * 0x9e3779b97f4a7c15;
  return stateIndex_.findOrAdd(mixBits(hash), matches, create);
}

StateCodec::StateCodec(StateStore& store)
    : store_(store), interner_(store.terms_), recentWords_(std::size_t{1} << kRecentWordBits) {}

StateId StateCodec::insert(const Row& row, StateRef parent) {
  codes_.clear();
  for (const SlotId slot : store_.varying_) encodeSlot(row[slot]);
  StateStore::Root root{};
  std::span<const Code> rest = codes_;
  for (std::size_t part = 0; !rest.empty(); ++part) {
    const std::size_t size =
        rest.size() <= root.size() - part ? 1 : rest.size() / (root.size() - part);
    root[part] = size == 1 ? rest[0] : fold(rest.first(size));
    rest = rest.subspan(size);
  }
  return store_.addState(root, parent);
}

void StateCodec::load(StateId state, Row& row) {
  codes_.clear();
  for (const Code tree : store_.states_[state].root) unfold(tree);
  row.clear();
  for (const Term value : store_.base_) row.emplace_back(value);
  const Code* next = codes_.data();
  for (const SlotId slot : store_.varying_) row[slot] = decodeSlot(next);
}

void StateCodec::encodeSlot(Term term) {
  if (!spreads(term)) return codes_.push_back(encode(term));
  Spread spread{term.symbol(), term.arity(), 0};
  const std::size_t header = codes_.size();
  codes_.emplace_back();
  for (unsigned index = 0; index < spread.arity; ++index) {
    if (term[index].is(Term::atom(spread.symbol))) continue;
    spread.present |= 1U << index;
    codes_.push_back(encode(term[index]));
  }
  codes_[header] = encode(spread.pack());
}

Owned StateCodec::decodeSlot(const Code*& next) const {
  const Term first = decode(*next++);
  if (!Spread::isPacked(first)) return Owned(first);
  const Spread spread = Spread::unpack(first);
  Node* node = allocate(spread.symbol, spread.arity);
  for (unsigned index = 0; index < spread.arity; ++index) {
    const bool present = (spread.present >> index & 1) != 0;
    node->children()[index] = present ? decode(*next++) : Term::atom(spread.symbol);
  }
  return Owned::adopt(Term::counted(node));
}

StateCodec::Code StateCodec::encode(Term term) {
  if (term.isNode()) return tagged(kNode, store_.terms_.idOf(interner_.intern(term)));
  if (term.isSmall() && static_cast<std::uint64_t>(term.smallValue()) < kIdLimit) {
    return tagged(kShortInt, static_cast<std::uint32_t>(term.smallValue()));
  }
  return tagged(kImmediate, addWord(term.bits));
}

Term StateCodec::decode(Code code) const {
  const std::uint32_t value = code >> kTagBits;
  if (tagOf(code) == kNode) return store_.terms_.at(value);
  return tagOf(code) == kShortInt ? Term::small(value) : Term{store_.words_[value]};
}

std::uint32_t StateCodec::addWord(std::uint64_t value) {
  RecentWord& recent = recentWords_[mixBits(value) >> (64 - kRecentWordBits)];
  if (recent.value != value) recent = {value, store_.addWord(value)};
  return recent.id;
}

StateCodec::Code StateCodec::fold(std::span<const Code> codes) {
  if (codes.size() == 1) return codes[0];
  const std::size_t half = codes.size() / 2;
  return tagged(kPair, addWord(packPair(fold(codes.first(half)), fold(codes.subspan(half)))));
}

void StateCodec::unfold(Code tree) {
  if (tagOf(tree) != kPair) return codes_.push_back(tree);
  const std::uint64_t pair = store_.words_[tree >> kTagBits];
  unfold(static_cast<Code>(pair >> 32));
  unfold(static_cast<Code>(pair));
}

}  // namespace kiln::explorer
