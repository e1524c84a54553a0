// kiln-mpi: kiln's own commands, given a network. No other file knows of MPI.
#include <fmt/core.h>
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <thread>

#include "cli/commands/dispatch.hpp"
#include "cli/explore/job.hpp"
#include "cli/load/embedded.hpp"
#include "cli/report/console.hpp"
#include "cli/status.hpp"

namespace kiln::cli {
namespace {

using explorer::Parcels;
using explorer::Rank;

/// MPI's own waits spin, which would starve the very ranks that they wait for wherever cores are
/// shared. This one naps, for a small part of the time that it has waited so far.
template <typename IsOver>
void napUntil(const IsOver& isOver) {
  using namespace std::chrono_literals;
  const auto start = std::chrono::steady_clock::now();
  while (!isOver()) {
    const std::chrono::nanoseconds waited = std::chrono::steady_clock::now() - start;
    if (waited > 50us)
      std::this_thread::sleep_for(std::min<std::chrono::nanoseconds>(waited / 16, 1ms));
  }
}

/// Any error of MPI's ends the job, as its default handler has it.
class World : public explorer::Network {
 public:
  World(int& argc, char**& argv) {
    int threading = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &ranksOnMachine_);
    MPI_Comm_free(&machine);
  }
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World() override { MPI_Finalize(); }

  Rank rank() const override { return rank_; }
  Rank size() const override { return size_; }
  unsigned ranksOnMachine() const { return ranksOnMachine_; }
  static void abort(int exitStatus) { MPI_Abort(MPI_COMM_WORLD, exitStatus); }

  // Messages between two ranks keep their order, so they need no tags.
  void exchange(Parcels& parcels) noexcept override try {
    Parcels received(size_);
    received[rank_] = std::move(parcels[rank_]);
    std::vector<MPI_Request> requests;
    std::vector<int> awaited;
    for (int offset = 1; offset < size_; ++offset) {
      const int other = (rank_ + offset) % size_;
      const std::string& parcel = parcels[other];
      if (parcel.size() > INT_MAX) throw std::length_error("a message is larger than 2 GB");
      MPI_Isend(parcel.data(), static_cast<int>(parcel.size()), MPI_BYTE, other, 0, MPI_COMM_WORLD,
                &requests.emplace_back());
      awaited.push_back(other);
    }
    napUntil([&] {
      std::erase_if(awaited,
                    [&](int other) { return startToReceive(other, received[other], requests); });
      int done = 0;
      MPI_Testall(static_cast<int>(requests.size()), requests.data(), &done, MPI_STATUSES_IGNORE);
      return done != 0 && awaited.empty();
    });
    parcels = std::move(received);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "kiln: error: rank %d cannot exchange states: %s\n", rank_, error.what());
    abort(status::kMisuse);
  }

 private:
  static bool startToReceive(int from, std::string& parcel, std::vector<MPI_Request>& requests) {
    int hasCome = 0;
    MPI_Message message = MPI_MESSAGE_NULL;
    MPI_Status envelope{};
    MPI_Improbe(from, 0, MPI_COMM_WORLD, &hasCome, &message, &envelope);
    if (hasCome == 0) return false;
    int size = 0;
    MPI_Get_count(&envelope, MPI_BYTE, &size);
    parcel.resize(size);
    MPI_Imrecv(parcel.data(), size, MPI_BYTE, &message, &requests.emplace_back());
    return true;
  }

  int rank_ = 0;
  int size_ = 1;
  int ranksOnMachine_ = 1;
};

int lead(const Build& build, const std::vector<std::string>& words) {
  const std::string command = words.size() > 1 ? words[1] : "help";
  if (command == "search" || command == "check" || command == "help" || command.starts_with('-')) {
    return dispatch(build, words);
  }
  printDiagnostic(
      fmt::format("kiln: error: kiln-mpi has only search and check, and not {}\n", command));
  return status::kMisuse;
}

int runRank(World& world, const std::vector<std::string>& words) {
  Job job(world, world.ranksOnMachine());
  const Build build{
      KILN_VERSION, {bundledFiles(), bundledPackages()}, world.size() > 1 ? &job : nullptr};
  if (job.leads()) {
    const int exitStatus = lead(build, words);
    world.dismiss();
    return exitStatus;
  }
  // The answer is rank 0's to give. Another rank fails only if it cannot take part at all.
  if (job.awaitSummons() && dispatch(build, words) != status::kSuccess) {
    printDiagnostic(fmt::format("kiln: error: rank {} cannot take part\n", world.rank()));
    World::abort(status::kMisuse);
  }
  return status::kSuccess;
}

}  // namespace
}  // namespace kiln::cli

int main(int argc, char** argv) {
  kiln::cli::World world(argc, argv);
  return kiln::cli::runRank(world, {argv, argv + argc});
}
