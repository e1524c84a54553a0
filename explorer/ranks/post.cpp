#include "explorer/ranks/post.hpp"

#include <algorithm>
#include <bit>

namespace kiln::explorer {
namespace {

// A worker shares these out among the ranks, so that more ranks need no more memory, up to a point.
constexpr std::size_t kLetterBytes = std::size_t{1} << 20;
constexpr std::size_t kLeastLetterBytes = std::size_t{1} << 13;
constexpr std::size_t kWindowTerms = std::size_t{1} << 16;
constexpr std::size_t kLeastWindowTerms = std::size_t{1} << 11;

}  // namespace

Rank ownerOf(const Row& row, std::span<const SlotId> slots, Rank ranks) {
  std::uint64_t hash = 0;
  for (const SlotId slot : slots) hash = mixBits(hash + hashOf(row[slot]));
  return static_cast<Rank>((hash >> 32) * ranks >> 32);
}

Outbox::Outbox(const RowFormat& format, const Peers& peers, StateCodec& codec, Mail& mail)
    : format_(format),
      rank_(peers.rank()),
      longestLetter_(std::max(kLetterBytes / peers.size(), kLeastLetterBytes)),
      codec_(codec),
      mail_(mail) {
  const std::size_t window =
      std::max(std::bit_floor(kWindowTerms / peers.size()), kLeastWindowTerms);
  for (Rank to = 0; to < peers.size(); ++to)
    writers_.emplace_back(format, to == rank_ ? 1 : window);
}

void Outbox::send(const Row& row, StateRef parent) {
  const Rank owner = ownerOf(row, format_.slots, writers_.size());
  if (owner == rank_) return mail_.destinations.push_back({codec_.insert(row, parent), owner});
  writers_[owner].write(row, parent, mail_.letters[owner]);
  mail_.destinations.push_back({mail_.counts[owner]++, owner});
  mail_.isFull = mail_.isFull || mail_.letters[owner].size() >= longestLetter_;
}

void Post::Letter::store(StateCodec& codec, Row& row) {
  for (ByteReader rest(bytes); !rest.atEnd();) {
    const StateRef parent = reader->read(rest, codec, row);
    putPlain(receipt, codec.insert(row, parent));
  }
}

Post::Post(const RowFormat& format, Peers& peers)
    : format_(format), peers_(peers), readers_(peers.size()) {}

std::span<Post::Letter> Post::deliver(std::span<Mail* const> mails) {
  parcels_.assign(peers_.size(), {});
  for (Mail* mail : mails) {
    for (Rank to = 0; to < peers_.size(); ++to) {
      putText(parcels_[to], mail->letters[to]);
      mail->letters[to].clear();
      mail->counts[to] = 0;
    }
    mail->isFull = false;
  }
  peers_.trade(parcels_);
  letters_.clear();
  for (Rank from = 0; from < peers_.size(); ++from) {
    ByteReader parcel(parcels_[from]);
    for (std::size_t worker = 0; !parcel.atEnd(); ++worker) {
      if (worker == readers_[from].size()) readers_[from].emplace_back(format_);
      letters_.push_back({from, &readers_[from][worker], parcel.text()});
    }
  }
  return letters_;
}

void Post::returnReceipts(std::span<Mail* const> mails) {
  Parcels parcels(peers_.size());
  for (const Letter& letter : letters_) putText(parcels[letter.from], letter.receipt);
  peers_.trade(parcels);
  std::vector<ByteReader> rests(parcels.begin(), parcels.end());
  std::vector<std::string_view> receipts(peers_.size());
  for (Mail* mail : mails) {
    std::ranges::transform(rests, receipts.begin(), &ByteReader::text);
    for (StateRef& state : mail->destinations) {
      if (state.rank == peers_.rank()) continue;
      state.id =
          ByteReader(receipts[state.rank].substr(state.id * sizeof(StateId))).plain<StateId>();
    }
  }
}

}  // namespace kiln::explorer
