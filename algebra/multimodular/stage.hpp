#pragma once

#include <functional>
#include <span>

#include "algebra/multimodular/moduli.hpp"
#include "algebra/rings/arithmetic.hpp"
#include "core/algorithm.hpp"

// A multimodular algorithm is a tree of stages. Each reduces evaluation over its ring to evaluation over other rings,
// and the leaves look values up in tables. Each kind of stage has a function that prices it without building it.
namespace mpeval::multimodular {

/// Polynomials with a row of coefficients for every monomial within the degrees, and a column each.
struct Box {
  RingSpec ring;
  Extent extent;
  Table coefficients;

  size_t polynomials() const { return coefficients.columns; }
};

/// Sees the values of f, taken over the integers, modulo moduli[index], just before they are recombined.
using Witness = std::function<void(const Box& f, const Table& points, std::span<const Word> moduli, size_t index,
                                   const Table& residues)>;

struct Context {
  Settings settings;
  /// Whether the tables of all primes are built in advance, and not one at a time in each call.
  bool keeps_tables = false;
  /// For tests: a wrong integer can still give the right output.
  Witness witness;

  /// Of some Z/n.
  SharedArithmetic arithmetic(const RingSpec& ring) const;
};

/// What a call met on its way through the tree.
struct Census {
  /// Of the first level.
  std::uint64_t primes = 0;
  std::uint64_t largest_prime = 0;
  std::uint64_t tables = 0;
  /// Of the largest table.
  std::uint64_t table_cells = 0;

  void add_table(std::uint64_t cells);
};

class Stage {
 public:
  virtual ~Stage() = default;
  /// A row per point and a column per polynomial.
  virtual Table evaluate(const Table& points, Census& census) const = 0;
};

using OwnedStage = std::unique_ptr<const Stage>;

/// What the price of a stage depends on.
struct Job {
  Extent extent;
  /// residue_bits() of the characteristic.
  double bits = 0;
  double polynomials = 1;
  double points = 0;
  Settings settings;
  /// Whether the characteristic is known to be a power of two, so that a mask reduces.
  bool masks = false;

  Job with_bits(double other_bits) const { return {extent, other_bits, polynomials, points, settings}; }
  double words() const;
  /// Of a stored residue.
  double residue_bytes() const;
  double box_bytes() const { return extent.cells() * polynomials * residue_bytes(); }
  /// Those that the points keep busy.
  double threads() const;
  /// The time of so many multiply-adds at each point.
  double product_seconds(double per_point) const;
};

struct Cost {
  /// Why the stage cannot be built whatever the memory. Empty if it can.
  std::string refusal;
  double seconds = 0;
  /// Working memory with one table at a time: a fixed part, and a part per point.
  double bytes = 0;
  double point_bytes = 0;
  /// What keeping every table would add.
  double kept_bytes = 0;

  double peak_bytes(double points) const { return bytes + points * point_bytes; }
};

/// The points that go through the kernels at once.
inline constexpr size_t batch = 256;

/// Handles the `count` items from `first` on.
using BatchWork = std::function<void(size_t first, size_t count)>;

/// Covers `items` items by batches of at most `size`. Each thread calls `start` once, for work with its own scratch.
void for_batches(size_t items, size_t size, unsigned threads, const std::function<BatchWork()>& start);

}  // namespace mpeval::multimodular
