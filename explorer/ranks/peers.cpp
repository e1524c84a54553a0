#include "explorer/ranks/peers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "rewriter/term/errors.hpp"

namespace kiln::explorer {
namespace {

/// The last byte of every parcel. After a failure, the bytes before it are the message.
enum class Stamp : char { Idle, Busy, Limit, Evaluation, Checkpoint, Defect };

Stamp stampOf(const std::exception& error) {
  if (dynamic_cast<const EvaluationError*>(&error) != nullptr) return Stamp::Evaluation;
  if (dynamic_cast<const CheckpointError*>(&error) != nullptr) return Stamp::Checkpoint;
  const bool isLimit = dynamic_cast<const LimitError*>(&error) != nullptr ||
                       dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  return isLimit ? Stamp::Limit : Stamp::Defect;
}

}  // namespace

Peers::Peers(Network* network, Describe describeLimit)
    : network_(network),
      describeLimit_(std::move(describeLimit)),
      rank_(network != nullptr ? network->rank() : 0),
      size_(network != nullptr ? network->size() : 1) {
  if (size_ > kMostRanks)
    throw LimitError(fmt::format("a search has at most {} ranks", kMostRanks));
}

bool Peers::trade(Parcels& parcels) {
  bool busy = !std::ranges::all_of(parcels, &std::string::empty);
  if (isAlone()) return busy;
  for (Rank to = 0; to < size_; ++to) {
    parcels[to] += static_cast<char>(busy ? Stamp::Busy : Stamp::Idle);
    if (to != rank_) bytesSent_ += parcels[to].size();
  }
  network_->exchange(parcels);
  for (Rank from = 0; from < size_; ++from) {
    const auto stamp = static_cast<Stamp>(parcels[from].back());
    if (stamp > Stamp::Busy) failLike(from, parcels[from]);
    busy = busy || stamp == Stamp::Busy;
    parcels[from].pop_back();
  }
  return busy;
}

bool Peers::any(bool wish) {
  Parcels parcels(size_);
  if (wish) parcels[rank_] = "yes";
  return trade(parcels);
}

/// The others are at their next trade, or on their way to it.
void Peers::shareFailure(const std::exception& error) {
  if (std::exchange(failureIsShared_, false)) return;
  const Stamp stamp = stampOf(error);
  const bool describes = stamp == Stamp::Limit && describeLimit_;
  Parcels notices(size_,
                  (describes ? describeLimit_(error) : error.what()) + static_cast<char>(stamp));
  network_->exchange(notices);
}

void Peers::failLike(Rank rank, std::string_view notice) {
  failureIsShared_ = true;
  const std::string message(notice.substr(0, notice.size() - 1));
  const auto stamp = static_cast<Stamp>(notice.back());
  if (stamp == Stamp::Evaluation) throw EvaluationError(message);
  if (stamp == Stamp::Checkpoint) throw CheckpointError(message);
  const std::string placed = fmt::format("{} on rank {}", message, rank);
  if (stamp == Stamp::Limit) throw LimitError(placed);
  throw std::runtime_error(placed);
}

}  // namespace kiln::explorer
