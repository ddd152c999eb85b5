#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/operations.hpp"

namespace mpeval {

/// Ring operations by the name of their phase. A phase without any is left out.
using PhaseCounts = std::map<std::string, std::uint64_t>;

/// The phase of operations outside any Phase.
inline constexpr std::string_view other_phase = "other";

inline void add_counts(PhaseCounts& sum, const PhaseCounts& part) {
  for (const auto& [name, operations] : part) sum[name] += operations;
}

/// Names the operations of a scope, and of the parallel loops that it starts. The innermost name wins, and none applies
/// inside a CountedAs. A scope costs about as much as a call of a kernel, so it belongs around a step, not a point.
class Phase {
 public:
  /// The name must outlive the scope.
  explicit Phase(std::string_view name) noexcept;
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;
  ~Phase();

  static std::string_view current();

 private:
  std::string_view outer_;
};

/// The result of `work`, whose operations get that name.
template <class Work>
decltype(auto) in_phase(std::string_view name, Work&& work) {
  const Phase phase(name);
  return std::forward<Work>(work)();
}

/// Counts this thread's operations by phase while it lives. It must end on the thread that made it.
class PhaseTally {
 public:
  PhaseTally();
  PhaseTally(const PhaseTally&) = delete;
  PhaseTally& operator=(const PhaseTally&) = delete;
  ~PhaseTally();

  /// They sum to the growth of operation_count.
  PhaseCounts counts() const;

 private:
  friend class Phase;
  /// Gives the current phase what has been counted since the last call, in every tally of this thread.
  static void settle_all() noexcept;
  void settle();

  PhaseTally* older_;
  std::uint64_t settled_ = operation_count;
  std::vector<std::pair<std::string, std::uint64_t>> counts_;
};

/// While it lives, operations on arrays are counted by the points that the arrays hold, whatever their phase.
class CountedByPoints {
 public:
  CountedByPoints();
  CountedByPoints(const CountedByPoints&) = delete;
  CountedByPoints& operator=(const CountedByPoints&) = delete;
  ~CountedByPoints();

  /// From now on, every `elements` operations count as `points`.
  void set(std::uint64_t elements, std::uint64_t points);

 private:
  friend class PhaseTally;
  void rescale();

  CountedByPoints* outer_;
  std::uint64_t rescaled_ = operation_count;
  std::uint64_t elements_ = 1;
  std::uint64_t points_ = 1;
};

}  // namespace mpeval
