#include "proptests/explorer/sittings.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <barrier>
#include <mutex>
#include <thread>

#include "explorer/search/exploration.hpp"
#include "explorer/search/search.hpp"
#include "proptests/rewriter/choices.hpp"
#include "semantics/reflection.hpp"

namespace kiln::proptests {
namespace {

using namespace explorer;

struct Switchboard {
  explicit Switchboard(Rank ranks) : sent(ranks), barrier(ranks) {}

  std::vector<Parcels> sent;
  std::barrier<> barrier;
  std::mutex starting;
  std::atomic<bool> restoring = true;
};

class Line : public Network {
 public:
  Line(Switchboard& board, Rank own) : board_(board), rank_(own) {}

  Rank rank() const override { return rank_; }
  Rank size() const override { return board_.sent.size(); }
  void exchange(Parcels& parcels) noexcept override {
    board_.sent[rank_] = parcels;
    board_.barrier.arrive_and_wait();
    for (Rank from = 0; from < size(); ++from) parcels[from] = board_.sent[from][rank_];
    board_.barrier.arrive_and_wait();
  }

 private:
  Switchboard& board_;
  Rank rank_;
};

/// The counts, and then each outcome or the verdict. Witnesses are replayed on the way.
using Answer = std::vector<std::uint64_t>;

Answer countsOf(const Exploration& exploration) {
  return {exploration.progress().states, exploration.effort().transitions};
}

Answer answerOf(Search& search) {
  Answer answer = countsOf(search.exploration());
  for (const Finding& finding : search.findings()) {
    for (const Term value : finding.slots) answer.push_back(hashOf(value));
    answer.push_back(search.exploration().pathTo(finding.state).size());
    require(search.witness(finding.state).outcome->kind == finding.outcome->kind, "a witness");
  }
  return answer;
}

Answer answerOf(Check& check) {
  // When a formula is settled depends on when cycles are looked for.
  Answer answer =
      check.exploration().options().keepsGraph ? Answer() : countsOf(check.exploration());
  answer.push_back(check.holds());
  if (check.isRefuted()) answer.push_back(static_cast<unsigned>(check.counterexample().violation));
  return answer;
}

struct Sitting {
  Rank ranks = 1;
  unsigned workers = 1;
  Rank interrupted = 0;
  std::uint64_t patience = ~std::uint64_t{0};  ///< In reports of progress.
  bool resumes = false;
};

template <typename Task, typename Options>
class Sittings {
 public:
  Sittings(Definition& definition, Term program, Options options)
      : definition_(definition), program_(program), options_(std::move(options)) {}
  ~Sittings() { unlink(path_.c_str()); }

  unsigned compare(Rank mostRanks) {
    const Answer expected = *sit({});
    for (unsigned resumed = 0;; ++resumed) {
      const auto ranks = static_cast<Rank>(between(1, mostRanks));
      const std::optional<Answer> answer =
          sit({ranks, oneIn(4) ? 2U : 1U, static_cast<Rank>(below(ranks)),
               below(std::uint64_t{16} << 2 * resumed), resumed != 0});
      if (!answer) continue;
      require(answer == expected, "the answers differ");
      return resumed;
    }
  }

 private:
  std::optional<Answer> sit(const Sitting& sitting) {
    Switchboard board(sitting.ranks);
    std::vector<std::jthread> others;
    for (Rank rank = 1; rank < sitting.ranks; ++rank) {
      others.emplace_back([&, rank] { onLargeStack([&] { takePart(sitting, board, rank); }); });
    }
    const auto dismiss = [](Switchboard* ranks) { Line(*ranks, 0).dismiss(); };
    const std::unique_ptr<Switchboard, decltype(dismiss)> atEnd(&board);
    return takePart(sitting, board, 0);
  }

  std::optional<Answer> takePart(const Sitting& sitting, Switchboard& board, Rank rank) {
    std::unique_lock starting(board.starting);
    Host host({.live = false, .input = ""});
    host.reflection = reflectionOf(definition_);
    Machine machine(definition_.engine(), host);
    definition_.initialize(machine, {{"PGM", program_}});
    Line line(board, rank);
    Options options = options_;
    options.explore.network = &line;
    options.explore.workers = sitting.workers;
    options.explore.resumable = true;
    std::uint64_t reports = 0;
    options.explore.onProgress = [&](Progress) {
      if (rank == sitting.interrupted && !board.restoring && ++reports > sitting.patience)
        throw LimitError("enough");
    };
    Task task({definition_, machine, host}, options);
    starting.unlock();
    board.barrier.arrive_and_wait();
    if (rank != 0) {
      task.exploration().serve();
      return std::nullopt;
    }
    if (sitting.resumes) task.exploration().restore(path_, {});
    board.restoring = false;
    try {
      task.run();
    } catch (const LimitError&) {
      task.exploration().save(path_, {});
      return std::nullopt;
    }
    return answerOf(task);
  }

  Definition& definition_;
  Term program_;
  Options options_;
  std::string path_ = testing::TempDir() + "kiln-sittings-" + std::to_string(getpid());
};

}  // namespace

unsigned requireSameInSittings(Definition& definition, Term program, CheckOptions check) {
  constexpr Rank kMostRanksTried = 4;
  if (oneIn(2)) {
    return Sittings<Search, SearchOptions>(definition, program, {check.explore})
        .compare(kMostRanksTried);
  }
  const bool needsGraph = check.property && !check.isInvariant;
  return Sittings<Check, CheckOptions>(definition, program, std::move(check))
      .compare(needsGraph ? 1 : kMostRanksTried);
}

}  // namespace kiln::proptests
