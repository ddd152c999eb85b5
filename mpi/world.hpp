#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <span>
#include <string>

namespace mpeval::mpi {

/// The ranks of a job. Only the main thread may use it, and every rank must make the same calls in the same order.
class World {
 public:
  World(int& argc, char**& argv);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  bool is_first() const { return rank_ == 0; }
  int size() const { return size_; }

  /// Whether a descriptor was open before MPI opened its own.
  bool inherited(int descriptor) const { return inherited_.contains(descriptor); }

  struct Range {
    std::uint64_t first;
    std::uint64_t count;
  };
  /// This rank's part of so many items. The parts are in the ranks' order, and the longer ones come first.
  Range share(std::uint64_t items) const { return share_of(rank_, items); }

  /// Runs `work`, which must not use the World, and returns when it is done on every rank. If it throws on any, the
  /// first rank prints that one message, and all end at once through std::quick_exit(), however busy they are.
  void together(const std::function<void()>& work) const;
  /// For a failure outside together(): MPI ends every rank.
  [[noreturn]] static void abort(int exit_code);

  /// Gives every rank the text of the rank `from`, of less than 2 GiB.
  void broadcast(std::string& text, int from = 0) const;
  std::uint64_t sum(std::uint64_t number) const;
  /// By name. The ranks need not have the same names.
  std::map<std::string, std::uint64_t> sum(std::map<std::string, std::uint64_t> numbers) const;
  double largest(double number) const;
  bool all(bool condition) const { return sum(condition ? 0 : 1) == 0; }
  bool agree_on(std::uint64_t number) const;
  /// On the first rank, `words` has room for all the rows and starts with its own share(). The others' are added.
  void gather(std::span<std::uint64_t> words, std::uint64_t rows, std::uint64_t row_words) const;

  /// This rank's part of the processors that it may use, or 0 if no other rank may use them too.
  unsigned share_of_processors() const;

 private:
  Range share_of(int rank, std::uint64_t items) const;

  std::set<int> inherited_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace mpeval::mpi
