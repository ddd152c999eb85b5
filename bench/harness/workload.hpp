#pragma once

#include <array>
#include <optional>
#include <string>

#include "core/algorithm.hpp"
#include "mpeval/ring.hpp"

namespace mpeval::bench {

enum class Layout { random, line, vertical, grid, trimmed_grid, powers };
enum class Task { evaluation, interpolation, composition, factorisation };

// As files spell the values of Layout, Task, Support::Kind, Reuse and OneOff.
inline constexpr std::array<std::string_view, 6> layout_names{"random", "line",         "vertical",
                                                              "grid",   "trimmed-grid", "powers"};
inline constexpr std::array<std::string_view, 4> task_names{"evaluation", "interpolation", "composition",
                                                            "factorisation"};
inline constexpr std::array<std::string_view, 3> support_names{"box", "trimmed", "sparse"};
inline constexpr std::array<std::string_view, 3> reuse_names{"none", "polynomials", "points"};
inline constexpr std::array<std::string_view, 3> one_off_names{"none", "chunks", "slices"};

/// A job to time: random polynomials with one support, at random points or on a grid of random nodes.
struct Workload {
  /// As it was written.
  std::string ring_text;
  Ring ring;
  Support support;
  /// The most points that anything is timed on.
  size_t points = 0;
  size_t polynomials = 1;
  Layout layout = Layout::random;
  /// The grid's indices, of which there are `points`.
  std::optional<Support> grid{};
  /// To interpolate, the support is the grid's indices, and it is the values that are random. To compose, `points` is
  /// the degree of the modulus.
  Task task = Task::evaluation;
  /// But for the vector level and the memory, which belong to the run.
  Settings settings{};
  /// What was asked for. A trimmed support may be a whole box, and a sparse one may stay below its degree.
  Support::Kind support_kind = Support::Kind::box;
  std::uint64_t degree = 0;
  /// The values that tell it from the sweep's other workloads.
  std::string swept{};

  const RingSpec& spec() const;
  bool interpolates() const { return task == Task::interpolation; }
  /// Whether the task is built on evaluation, by an algorithm that the sweep must name.
  bool is_application() const { return task == Task::composition || task == Task::factorisation; }
  bool is_same_job(const Workload& other) const;
  bool differs_only_in_points(const Workload& other) const;
  /// One of a formula's sizes, as the CSV has it. Throws InputError if the workload has no such size.
  double size(const std::string& name) const;
};

/// A size that follows from others, which `size` gives. Empty for the rest.
std::optional<double> derived_size(const std::string& name, const std::function<double(const std::string&)>& size);

/// The logarithm to base 2 of the number of elements.
double ring_bits(const RingSpec& ring);
/// In decimal.
std::string characteristic_text(const RingSpec& ring);

}  // namespace mpeval::bench
