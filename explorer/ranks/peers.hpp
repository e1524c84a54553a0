// Ranks work in step: all compute, then all trade. No message is ever on its way while they
// compute, so "no rank has anything left" is all the termination detection that they need.
#pragma once

#include <exception>
#include <functional>

#include "explorer/ranks/network.hpp"
#include "explorer/store/bytes.hpp"

namespace kiln::explorer {

/// The ranks of a search as one of them sees them. With no network there is only that one.
class Peers {
 public:
  using Describe = std::function<std::string(const std::exception&)>;

  /// `describeLimit` puts a limit that this rank has reached in words for the others.
  Peers(Network* network, Describe describeLimit);

  Rank rank() const { return rank_; }
  Rank size() const { return size_; }
  bool isAlone() const { return size_ == 1; }
  bool leads() const { return rank_ == 0; }
  std::uint64_t bytesSent() const { return bytesSent_; }

  /// Every rank calls it with work that trades equally often. If that throws on one, this throws on
  /// all, and they are still in step.
  template <typename Work>
  void together(const Work& work) {
    if (isAlone()) return work();
    try {
      work();
      any(false);
    } catch (const std::exception& error) {
      shareFailure(error);
      throw;
    }
  }

  // These two are for work within `together`.
  /// As `Network::exchange`. Returns whether any rank had a byte for any.
  bool trade(Parcels& parcels);
  bool any(bool wish);

 private:
  void shareFailure(const std::exception& error);
  [[noreturn]] void failLike(Rank rank, std::string_view notice);

  Network* network_;
  Describe describeLimit_;
  Rank rank_;
  Rank size_;
  std::uint64_t bytesSent_ = 0;
  bool failureIsShared_ = false;
};

}  // namespace kiln::explorer
