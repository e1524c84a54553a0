// Takes states to the ranks that own them. Each worker writes a letter to each other rank, and a
// rank's letters to one rank travel as one parcel.
#pragma once

#include <deque>

#include "explorer/ranks/peers.hpp"
#include "explorer/store/row_stream.hpp"

namespace kiln::explorer {

/// The hash behind it depends on no address, so every rank gives the same answer.
Rank ownerOf(const Row& row, std::span<const SlotId> slots, Rank ranks);

/// What one worker has for other ranks since the last delivery.
struct Mail {
  explicit Mail(Rank ranks = 0) : letters(ranks), counts(ranks) {}

  Parcels letters;
  std::vector<StateId> counts;  ///< Of the states in each letter.
  /// Where states went. Until a delivery with receipts, the id of one that went to another rank is
  /// only its position in the letter.
  std::vector<StateRef> destinations;
  /// A letter is long enough, so the worker is to stop soon. That bounds what any rank receives.
  bool isFull = false;
};

/// One worker's way to all the ranks' stores.
class Outbox {
 public:
  Outbox(const RowFormat& format, const Peers& peers, StateCodec& codec, Mail& mail);

  /// Stores the state, or adds it to a letter, and notes its destination.
  void send(const Row& row, StateRef parent);

 private:
  RowFormat format_;
  Rank rank_;
  std::size_t longestLetter_;
  StateCodec& codec_;
  Mail& mail_;
  std::vector<RowWriter> writers_;
};

/// A rank's end of all the streams.
class Post {
 public:
  /// A letter that has come.
  struct Letter {
    Rank from = 0;
    RowReader* reader = nullptr;
    std::string_view bytes;
    std::string receipt;  ///< The number that each of its states has here.

    /// Any thread may do this, with its own codec.
    void store(StateCodec& codec, Row& row);
  };

  Post(const RowFormat& format, Peers& peers);

  // Every rank calls these, with the mail of its workers in a fixed order.
  /// The letters last until the next call.
  std::span<Letter> deliver(std::span<Mail* const> mails);
  /// After the letters are stored: tells their senders the states' numbers.
  void returnReceipts(std::span<Mail* const> mails);

 private:
  RowFormat format_;
  Peers& peers_;
  /// For each worker of each rank.
  std::vector<std::deque<RowReader>> readers_;
  Parcels parcels_;
  std::vector<Letter> letters_;
};

}  // namespace kiln::explorer
