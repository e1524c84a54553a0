#include "explorer/store/row_stream.hpp"

#include <algorithm>
#include <limits>

#include "rewriter/collections/collections.hpp"
#include "rewriter/collections/deque.hpp"
#include "rewriter/term/blob.hpp"
#include "rewriter/term/token.hpp"

namespace kiln::explorer {
namespace {

/// An item starts with a number: a value, and one of these in its low bits. A `place` is 0, or one
/// more than the index in the window that the item takes. Checkpoints hold these, so a change here
/// is a new version of their format.
enum ItemTag : std::uint8_t {
  kKnown = 0,     ///< The value is an index in the window.
  kInteger = 1,   ///< The value is the integer, with its sign folded.
  kConstant = 2,  ///< The value is one more than a symbol, or 0 for that of the node above.
  kPayload = 3,   ///< A symbol; then a name's number, a truth value or a long integer.
  kCompound = 4,  ///< A symbol; then a count, that many items, and a place.
  kText = 5,      ///< A symbol; then the bytes of a blob or a token, and a place.
  kPart = 6,      ///< A count; then that many items, which stand in its stead, and a place.
  kNaming = 7,    ///< A symbol; then its name in the glossary. The item itself follows.
};

constexpr unsigned kItemTagBits = 3;
constexpr std::size_t kMostSymbols = std::size_t{std::numeric_limits<SymbolId>::max()} + 1;

void putHead(std::string& bytes, ItemTag tag, std::uint64_t value) {
  putNumber(bytes, value << kItemTagBits | tag);
}
ItemTag tagOfHead(std::uint64_t head) { return static_cast<ItemTag>(head % (1U << kItemTagBits)); }

bool headsTable(const Signature& signature, SymbolId symbol) {
  return symbol == symbols::kMap || symbol == symbols::kSet ||
         signature[symbol].theory == Theory::AC;
}
bool headsList(const Signature& signature, SymbolId symbol) {
  return symbol == symbols::kList || signature[symbol].theory == Theory::A;
}

}  // namespace

Glossary::Glossary(const Signature& signature) {
  for (const Symbol& symbol : signature.symbols()) {
    std::string name = symbol.name + " :";
    for (const SortId sort : symbol.arguments) name += " " + signature.sorts()[sort].name;
    name += " -> " + signature.sorts()[symbol.sort].name;
    while (!symbols_.emplace(name, names_.size()).second) name += '\'';
    names_.push_back(std::move(name));
  }
}

SymbolId Glossary::find(std::string_view name) const {
  const auto found = symbols_.find(std::string(name));
  if (found != symbols_.end()) return found->second;
  throw CheckpointError("this kiln compiles the definition differently, and has no symbol `" +
                        std::string(name) + "`");
}

RowWriter::RowWriter(const RowFormat& format, std::size_t window)
    : format_(format),
      window_(window),
      named_(format.glossary != nullptr ? format.signature->symbols().size() : 0) {}

void RowWriter::write(const Row& row, StateRef parent, std::string& bytes) {
  bytes_ = &bytes;
  putNumber(bytes, foldSign(std::int64_t{parent.id} - std::exchange(lastParent_, parent.id)));
  putNumber(bytes, parent.rank);
  for (const SlotId slot : format_.slots) {
    const Term term = row[slot];
    writeTerm(term, StateCodec::spreads(term) ? Role::Passing : Role::Whole, symbols::kAbsent);
  }
}

void RowWriter::writeTerm(Term term, Role role, SymbolId above) {
  std::string& bytes = *bytes_;
  if (term.isSmall()) {
    const std::uint64_t folded = foldSign(term.smallValue());
    if (folded >> (64 - kItemTagBits) == 0) return putHead(bytes, kInteger, folded);
    name(symbols::kInt);
    putHead(bytes, kPayload, symbols::kInt);
    return putNumber(bytes, folded);
  }
  if (term.is(Term::atom(above))) return putHead(bytes, kConstant, 0);
  if (term.isAtom() && (*format_.signature)[term.symbol()].kind != SymbolKind::Token) {
    name(term.symbol());
    if (term.payload() == 0) return putHead(bytes, kConstant, term.symbol() + 1);
    putHead(bytes, kPayload, term.symbol());
    return putNumber(bytes, term.payload());
  }
  if (role == Role::Passing) {
    writeContents(term, role);
    return putNumber(bytes, 0);
  }
  const std::uint32_t hash = hashOf(term);
  const std::size_t index = (hash + static_cast<unsigned>(role)) & (window_.size() - 1);
  Sent& sent = window_[index];
  if (sent.hash == hash && sent.role == role && equal(sent.term, term)) {
    return putHead(bytes, kKnown, index);
  }
  writeContents(term, role);
  putNumber(bytes, index + 1);
  sent = {Owned(term), hash, role};
}

void RowWriter::writeContents(Term term, Role role) {
  std::string& bytes = *bytes_;
  const SymbolId symbol = term.symbol();
  name(symbol);
  if (term.arity() == 0) {
    putHead(bytes, kText, symbol);
    putText(bytes, term.isAtom() ? tokenText(term) : blobBytes(term));
    if (term.isAtom() && format_.glossary == nullptr) putNumber(bytes, term.payload());
    return;
  }
  checkStack();
  if (role != Role::Part) putHead(bytes, kCompound, symbol);
  const auto putCount = [&](std::size_t count) {
    role == Role::Part ? putHead(bytes, kPart, count) : putNumber(bytes, count);
  };
  const bool portable = format_.glossary != nullptr;
  std::span<const Term> children(term.node()->children(), term.arity());
  if (portable && headsTable(*format_.signature, symbol) && trie::isBranch(term)) {
    children = children.first(trie::kWidth);
    putCount(std::ranges::count_if(children, &Term::isNode));
    for (const Term part : children) {
      if (part.isNode()) writeTerm(part, Role::Part, symbol);
    }
    return;
  }
  std::vector<Term> elements;
  if (portable && headsList(*format_.signature, symbol)) {
    elements.resize(deque::size(term));
    deque::copyOut(term, elements.data());
    children = elements;
  }
  putCount(children.size());
  for (const Term child : children) writeTerm(child, Role::Whole, symbol);
}

void RowWriter::name(SymbolId symbol) {
  if (format_.glossary == nullptr || named_[symbol]) return;
  named_[symbol] = true;
  putHead(*bytes_, kNaming, symbol);
  putText(*bytes_, format_.glossary->nameOf(symbol));
}

StateRef RowReader::read(ByteReader& bytes, StateCodec& codec, Row& row) {
  bytes_ = &bytes;
  codec_ = &codec;
  lastParent_ += static_cast<StateId>(unfoldSign(bytes.number()));
  const StateRef parent{lastParent_, static_cast<Rank>(bytes.numberBelow(kMostRanks))};
  for (const SlotId slot : format_.slots) row[slot] = readTerm(readHead(), symbols::kAbsent);
  return parent;
}

std::uint64_t RowReader::readHead() {
  std::uint64_t head = bytes_->number();
  for (; tagOfHead(head) == kNaming; head = bytes_->number()) {
    const std::uint64_t number = head >> kItemTagBits;
    if (format_.glossary == nullptr || number >= kMostSymbols) failAsDamaged();
    if (number >= symbols_.size()) symbols_.resize(number + 1);
    symbols_[number] = format_.glossary->find(bytes_->text());
  }
  return head;
}

SymbolId RowReader::symbolOf(std::uint64_t number) const {
  if (format_.glossary == nullptr) return static_cast<SymbolId>(number);
  if (number >= symbols_.size() || !symbols_[number]) failAsDamaged();
  return *symbols_[number];
}

Owned RowReader::readTerm(std::uint64_t head, SymbolId above) {
  const std::uint64_t value = head >> kItemTagBits;
  switch (tagOfHead(head)) {
    case kKnown:
      if (value >= window_.size() || window_[value].is(kAbsent)) break;
      return Owned(window_[value]);
    case kInteger:
      return Owned(Term::small(unfoldSign(value)));
    case kConstant:
      return Owned(Term::atom(value == 0 ? above : symbolOf(value - 1)));
    case kPayload:
      if (symbolOf(value) == symbols::kInt) return Owned(Term::small(unfoldSign(bytes_->number())));
      return Owned(Term::atom(symbolOf(value), bytes_->number()));
    case kCompound:
      return keep(readNode(symbolOf(value)));
    case kText:
      return keep(readText(symbolOf(value)));
    case kPart:
    case kNaming:
      break;
  }
  failAsDamaged();
}

Owned RowReader::readText(SymbolId symbol) {
  const std::string_view text = bytes_->text();
  if ((*format_.signature)[symbol].kind != SymbolKind::Token) return makeBlob(symbol, text);
  const Term token = makeToken(symbol, text);
  // Two ranks that settled a collision of hashes differently would order their tables differently.
  if (format_.glossary == nullptr && bytes_->number() != token.payload()) {
    throw LimitError("the token `" + std::string(text) + "` has the hash of another");
  }
  return Owned(token);
}

Owned RowReader::readNode(SymbolId symbol) {
  const std::size_t start = items_.size();
  readItems(bytes_->number(), symbol);
  const std::span<Term> items = std::span(items_).subspan(start);
  if (items.empty()) failAsDamaged();
  Owned node = format_.glossary != nullptr ? rebuild(symbol, items) : makeNode(symbol, items);
  items_.resize(start);
  return node;
}

void RowReader::readItems(std::uint64_t count, SymbolId above) {
  checkStack();
  for (; count != 0; --count) {
    const std::uint64_t head = readHead();
    const std::uint64_t value = head >> kItemTagBits;
    if (tagOfHead(head) == kKnown && value < parts_.size() && !parts_[value].empty()) {
      items_.insert(items_.end(), parts_[value].begin(), parts_[value].end());
    } else if (tagOfHead(head) == kPart) {
      const std::size_t start = items_.size();
      readItems(value, above);
      const std::size_t place = bytes_->numberBelow(RowWriter::kWidestWindow + 1);
      if (place > parts_.size()) parts_.resize(place);
      if (place != 0) parts_[place - 1].assign(items_.begin() + start, items_.end());
    } else {
      const Owned item = readTerm(head, above);
      if (item->isCounted()) failAsDamaged();
      items_.push_back(item);
    }
  }
}

/// Where entries lie, and which of a pair is first, depends on this build's numbers and hashes.
Owned RowReader::rebuild(SymbolId symbol, std::span<Term> items) {
  const Signature& signature = *format_.signature;
  if (headsList(signature, symbol)) {
    return Owned::adopt(deque::build(symbol, items.data(), items.size()));
  }
  if (headsTable(signature, symbol)) {
    if (items.size() % 2 != 0) failAsDamaged();
    entries_.clear();
    for (std::size_t key = 0; key < items.size(); key += 2) {
      entries_.push_back({items[key], items[key + 1]});
    }
    return Owned::adopt(trie::build(symbol, entries_.data(), entries_.size()));
  }
  if (items.size() != (symbol == symbols::kSequence ? 2 : signature[symbol].arguments.size())) {
    failAsDamaged();
  }
  if (signature[symbol].theory == Theory::C) std::ranges::sort(items, TermLess());
  return makeNode(symbol, items);
}

Owned RowReader::keep(Owned term) {
  const std::size_t place = bytes_->numberBelow(RowWriter::kWidestWindow + 1);
  if (place == 0) return term;
  if (place > window_.size()) window_.resize(place, kAbsent);
  if (place <= parts_.size()) parts_[place - 1] = std::vector<Term>();
  return Owned(window_[place - 1] = codec_->intern(term));
}

}  // namespace kiln::explorer
