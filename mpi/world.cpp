#include "mpi/world.hpp"

#include <fcntl.h>
#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <future>
#include <iostream>
#include <optional>
#include <thread>
#include <vector>

#include "cli/program.hpp"

namespace mpeval::mpi {
namespace {

using namespace std::chrono_literals;

/// The least of each rank's number. MPI's own waiting would spin on a processor that the work needs.
int least_when_idle(int number) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &number, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) std::this_thread::sleep_for(200us);
  return number;
}

std::optional<cli::Failure> failure_of(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const std::exception&) {
    return cli::current_failure();
  }
}

std::set<int> open_descriptors() {
  std::set<int> listed;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/dev/fd", ignored)) {
    listed.insert(std::stoi(entry.path().filename()));
  }
  // The listing took one itself.
  std::erase_if(listed, [](int descriptor) { return fcntl(descriptor, F_GETFD) < 0; });
  return listed;
}

}  // namespace

World::World(int& argc, char**& argv) : inherited_(open_descriptors()) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

World::~World() { MPI_Finalize(); }

World::Range World::share_of(int rank, std::uint64_t items) const {
  const std::uint64_t before = rank, least = items / size_, longer = items % size_;
  return {before * least + std::min(before, longer), least + (before < longer ? 1 : 0)};
}

void World::together(const std::function<void()>& work) const {
  const auto outcome = std::async(std::launch::async, failure_of, std::cref(work)).share();
  // A rank that has failed reports its number. The least report is then the one that decides.
  const int busy = size_, done = size_ + 1;
  int state = busy;
  while (state == busy) {
    const bool ended = outcome.wait_for(100ms) == std::future_status::ready;
    state = least_when_idle(!ended ? busy : outcome.get() ? rank_ : done);
  }
  if (state == done) return;

  cli::Failure failure = state == rank_ ? *outcome.get() : cli::Failure{};
  broadcast(failure.message, state);
  MPI_Bcast(&failure.exit_code, 1, MPI_INT, state, MPI_COMM_WORLD);
  if (is_first()) std::cerr << "mpeval: " + failure.message + '\n';
  // The launcher kills the other ranks when one ends, so none may end before the message is out.
  MPI_Barrier(MPI_COMM_WORLD);
  MPI_Finalize();
  std::quick_exit(failure.exit_code);
}

void World::abort(int exit_code) {
  MPI_Abort(MPI_COMM_WORLD, exit_code);
  std::quick_exit(exit_code);
}

void World::broadcast(std::string& text, int from) const {
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, from, MPI_COMM_WORLD);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, from, MPI_COMM_WORLD);
}

std::uint64_t World::sum(std::uint64_t number) const {
  MPI_Allreduce(MPI_IN_PLACE, &number, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
  return number;
}

std::map<std::string, std::uint64_t> World::sum(std::map<std::string, std::uint64_t> numbers) const {
  std::map<std::string, std::uint64_t> sums;
  while (true) {
    // The last rank that has a name left proposes it.
    const auto from = static_cast<int>(largest(numbers.empty() ? -1 : rank_));
    if (from < 0) return sums;
    std::string name = from == rank_ ? numbers.begin()->first : "";
    broadcast(name, from);
    sums[name] = sum(numbers[name]);
    numbers.erase(name);
  }
}

double World::largest(double number) const {
  MPI_Allreduce(MPI_IN_PLACE, &number, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return number;
}

bool World::agree_on(std::uint64_t number) const {
  std::uint64_t first = number;
  MPI_Bcast(&first, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
  return all(number == first);
}

void World::gather(std::span<std::uint64_t> words, std::uint64_t rows, std::uint64_t row_words) const {
  // MPI counts in an int.
  const auto in_pieces = [](std::span<std::uint64_t> rest, auto transfer) {
    for (size_t count = 0; !rest.empty(); rest = rest.subspan(count)) {
      count = std::min<size_t>(rest.size(), 1 << 16);
      transfer(rest.data(), static_cast<int>(count));
    }
  };
  if (!is_first()) {
    return in_pieces(words, [](auto* piece, int count) { MPI_Send(piece, count, MPI_UINT64_T, 0, 0, MPI_COMM_WORLD); });
  }
  for (int rank = 1; rank < size_; ++rank) {
    const Range part = share_of(rank, rows);
    in_pieces(words.subspan(part.first * row_words, part.count * row_words), [rank](auto* piece, int count) {
      MPI_Recv(piece, count, MPI_UINT64_T, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    });
  }
}

unsigned World::share_of_processors() const {
#ifdef __linux__
  cpu_set_t own{};
  sched_getaffinity(0, sizeof own, &own);
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  int neighbours = 0;
  MPI_Comm_size(node, &neighbours);
  std::vector<cpu_set_t> masks(neighbours);
  MPI_Allgather(&own, sizeof own, MPI_BYTE, masks.data(), sizeof own, MPI_BYTE, node);
  MPI_Comm_free(&node);
  int sharing = 0;
  for (cpu_set_t& mask : masks) {
    CPU_AND(&mask, &mask, &own);
    sharing += CPU_COUNT(&mask) > 0 ? 1 : 0;
  }
  if (sharing > 1) return std::max(1, CPU_COUNT(&own) / sharing);
#endif
  return 0;
}

}  // namespace mpeval::mpi
