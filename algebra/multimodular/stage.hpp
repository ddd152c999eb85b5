#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>

#include "algebra/multimodular/moduli.hpp"
#include "algebra/rings/arithmetic.hpp"
#include "core/algorithm.hpp"

// A multimodular algorithm is a tree of stages. Each reduces evaluation over its ring to evaluation over other rings,
// and the leaves look values up in tables. cost.hpp prices each kind of stage without building it.
namespace mpeval::multimodular {

/// Polynomials with a row of coefficients for every monomial within the degrees, and a column each.
struct Box {
  RingSpec ring;
  Extent extent;
  Table coefficients;

  size_t polynomials() const { return coefficients.columns; }
};

/// Sees the values of f, taken over the integers, modulo moduli[index], just before they are recombined.
using ResidueObserver = std::function<void(const Box& f, const Table& points, std::span<const Word> moduli,
                                           size_t index, const Table& residues)>;

struct Context {
  Settings settings;
  /// Whether the tables of all primes are built in advance, and not one at a time in each call.
  bool keeps_tables = false;
  /// For tests: a wrong integer can still give the right output.
  ResidueObserver observer;

  /// Of some Z/n.
  SharedArithmetic arithmetic(const RingSpec& ring) const;
};

/// What a call met on its way through the tree.
struct Counts {
  /// Of the first level.
  std::uint64_t primes = 0;
  std::uint64_t largest_prime = 0;
  std::uint64_t tables = 0;
  /// Of the largest table.
  std::uint64_t table_cells = 0;
  /// For each step of the papers that can fall away, by name: whether it ran anywhere, and was skipped anywhere.
  struct Step {
    bool ran = false;
    bool skipped = false;
  };
  std::map<std::string_view, Step> steps;

  void add_table(std::uint64_t cells);
  void add_step(std::string_view name, bool runs);
  /// The names of the skipped steps, with "some " before one that also ran, and ", " between them.
  std::string skipped_steps() const;
};

class Stage {
 public:
  virtual ~Stage() = default;
  /// A row per point and a column per polynomial.
  virtual Table evaluate(const Table& points, Counts& counts) const = 0;
};

using OwnedStage = std::unique_ptr<const Stage>;

/// The same stage, whose calls also count whether it runs the named step.
OwnedStage with_step(std::string_view name, bool runs, OwnedStage stage);

/// The points that go through the kernels at once.
inline constexpr size_t batch = 256;

/// Fewer batches than this do not pay for starting a thread.
inline constexpr size_t batches_per_task = 16;

/// Handles the `count` items from `first` on.
using BatchWork = std::function<void(size_t first, size_t count)>;

/// Covers `items` items by batches of at most `size`. Each thread calls `start` once, for work with its own scratch.
void for_batches(size_t items, size_t size, unsigned threads, const std::function<BatchWork()>& start);

}  // namespace mpeval::multimodular
