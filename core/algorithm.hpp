#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/grid_spec.hpp"
#include "core/isa.hpp"
#include "core/polynomials.hpp"
#include "mpeval/options.hpp"

namespace mpeval {

/// What several calls share.
enum class Reuse {
  none,
  polynomials,
  /// An algorithm that can prepare from the points does so, and leaves that time out of its estimate.
  points,
};

/// The caller's Options, with every default resolved.
struct Settings {
  Isa isa = Isa::baseline;
  unsigned threads = 1;
  /// The limit on working memory and the values.
  std::uint64_t memory = too_many;
  std::uint64_t block_size = 0;
  std::optional<std::uint64_t> depth;
  OneOff one_off = OneOff::none;
  Reuse reuse = Reuse::none;
  /// The limit on working memory, the values and the points that are held.
  std::uint64_t memory_with_points = too_many;
};

/// All that an estimate may know of a job.
struct Shape {
  RingSpec ring;
  /// One per polynomial.
  std::vector<std::shared_ptr<const Support>> supports;
  size_t points = 0;
  /// Listed points, or a sample of them, if they are known.
  const Table* coordinates = nullptr;
  /// The indices of the points, if they are a grid.
  const Support* grid = nullptr;

  static Shape of(const Polynomials& polynomials, size_t points);

  size_t variables() const { return supports.front()->variables(); }
  /// The stored terms of all the polynomials.
  double terms() const;
  /// The largest exponent of each variable in any of the polynomials.
  std::vector<std::uint64_t> degrees() const;
  std::uint64_t total_degree() const;
  double value_bytes() const { return static_cast<double>(points) * supports.size() * ring.element_bytes(); }
};

struct Estimate {
  /// Predicted time to prepare and evaluate.
  double seconds = 0;
  /// Predicted working memory, without the polynomials, the points and the values.
  double bytes = 0;
  /// Why the algorithm does not apply. Empty if it does.
  std::string refusal;
};

/// What an algorithm has prepared from the polynomials. It may be used from several threads.
class Prepared {
 public:
  virtual ~Prepared() = default;

  /// Fills `values`, which has a row per point and a column per polynomial, and returns what the algorithm chose.
  /// It uses `threads` threads: those of its Settings, or with Batches::any perhaps one, as the others have batches
  /// too.
  virtual Details evaluate(const Table& points, Table& values, unsigned threads) const = 0;
};

/// What an algorithm has prepared from the points. It may be used from several threads.
class PreparedPoints {
 public:
  virtual ~PreparedPoints() = default;

  /// As Prepared::evaluate(), for any number of polynomials within the degrees and the total degree prepared for.
  virtual Details evaluate(const Polynomials& polynomials, Table& values) const = 0;
  /// Whether the degrees alone bound those polynomials.
  virtual bool takes_any_total_degree() const { return false; }
};

/// What an algorithm has chosen for a shape: its price, and the step that carries out those very choices. Unless the
/// estimate is a refusal, just one of the steps is set. None refers to the Shape or the Settings.
struct Plan {
  Estimate estimate;
  /// For polynomials of the shape. The result serves any number of listed points.
  std::function<std::unique_ptr<Prepared>(const Polynomials&)> prepare;
  /// For as many listed points as the shape has, which must outlive the result.
  std::function<std::unique_ptr<PreparedPoints>(const Table& points)> prepare_points;
  /// The values on a grid with the shape's indices, a row per index.
  std::function<Table(const Polynomials&, const GridSpec&, Details&)> evaluate_grid;
  /// From such values, the coefficients of the indices as monomials, which the estimate's memory includes. The grid
  /// must outlive the plan.
  std::function<Table(const Table& values, Details&)> interpolate;

  static Plan refused(std::string reason) { return {{.refusal = std::move(reason)}}; }
};

/// The kinds of point sets. The planner rewrites each into the others.
enum class PointKind {
  listed,
  /// A whole product of nodes. An algorithm for these serves a part of one by working on the whole.
  product,
  /// Any downward closed part of a product.
  trimmed_grid,
};

/// How an algorithm takes listed points that could come a batch at a time.
struct Batches {
  enum Kind {
    /// Any batch, and threads may each take their own.
    any,
    /// Large batches, one at a time, since each call may build every table anew.
    large,
    /// All the points at once, since its work is shared among them: a grid around them, or a tree over them.
    one,
  } kind = any;
  /// With `any`, the fewest points that keep one thread at full speed, a power of two. Null if some thousands do.
  size_t (*least_size)(const Shape& shape, const Settings& settings) = nullptr;
};

/// When the planner may give an algorithm a panel of the terms at a time, to keep within the memory limit.
enum class Panels {
  never,
  /// For a published algorithm, which runs as published when it is named.
  under_auto,
  always,
};

/// Which of the options for single algorithms one reads.
struct UsedOptions {
  bool block_size = false;
  bool depth = false;
  bool one_off = false;
};

/// An entry of the catalog.
struct Algorithm {
  std::string_view name;
  std::string_view rings;
  std::string_view cost;
  /// It answers at once for a shape of any size, whose points are listed or a grid as `takes` says.
  std::function<Plan(const Shape& shape, const Settings& settings)> plan;
  PointKind takes = PointKind::listed;
  Batches batches{};
  Panels panels = Panels::never;
  UsedOptions options{};
  /// Null unless it interpolates on grids. Each variable's nodes differ by units.
  Plan (*plan_interpolation)(const RingSpec& ring, const GridSpec& grid, size_t columns,
                             const Settings& settings) = nullptr;
  /// The names that it may give to a Phase, in the order of its steps. Any job may have `other` besides.
  std::vector<std::string> phases{};
  /// Whether "auto" leaves it out, as it does a paper's form that another entry improves on.
  bool is_only_by_name = false;
};

}  // namespace mpeval
