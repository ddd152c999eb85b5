#pragma once

#include <map>
#include <optional>

#include "algebra/univariate/axis_map.hpp"
#include "bench/harness/workload.hpp"

namespace mpeval::bench {

/// What one seed makes of a workload, for all its contenders. Each part is made when it is first asked for, since a
/// workload that is too large is only skipped.
class Inputs {
 public:
  /// The workload must outlive it.
  Inputs(const Workload& workload, std::uint64_t seed) : workload_(workload), seed_(seed) {}

  const Workload& workload() const { return workload_; }
  std::uint64_t seed() const { return seed_; }
  /// Of the coefficients and of so many listed points.
  double bytes(size_t count) const;

  const Polynomials& polynomials();
  /// The first `count` points, so that all contenders meet the same ones.
  const Table& points(size_t count);
  /// To interpolate, each variable's nodes differ by units.
  const GridSpec& grid();
  /// What is to be interpolated, with a row per point of the grid.
  const Table& values();
  /// For a composition, the coefficients of the monic modulus below its leading one.
  ElementList modulus() const;
  /// What a planner may know of the job on `count` points. It must not outlive these inputs.
  Shape shape(size_t count);

  /// Compares the values at the first points with the reference's: in the first row, the last and some random ones.
  /// Returns in how many. Throws VerificationError, naming the contender, at a difference.
  size_t verify(const Table& values, std::string_view contender);
  /// The same for interpolated coefficients, from which the reference must get values() back.
  size_t verify_interpolation(const Table& coefficients, std::string_view contender);
  /// The same for the coefficients of compositions, which are compared at the roots that modulus() was given.
  size_t verify_composition(const Table& coefficients, std::string_view contender);

 private:
  Table roots() const;
  /// Of the first `count`.
  Table point(size_t row, size_t count);
  const Table& expected(size_t row, size_t count);
  void compare(const Table& wanted, const Table& values, size_t row, std::string_view contender) const;

  const Workload& workload_;
  std::uint64_t seed_;
  std::optional<Polynomials> polynomials_;
  std::optional<GridSpec> grid_;
  std::optional<Table> values_;
  std::map<size_t, Table> points_;
  std::map<size_t, Table> expected_;
};

}  // namespace mpeval::bench
