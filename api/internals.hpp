#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/algorithm.hpp"
#include "formats/context.hpp"
#include "mpeval/mpeval.hpp"

// The way between the public types and the core types behind them, for api/, the tests and the benchmarks.
namespace mpeval {

struct Ring::Data {
  ElementCodec codec;
};

struct Polynomial::Data {
  Ring ring;
  Polynomials polynomials;
  std::vector<std::string> names;
};

struct Points::Data {
  Ring ring;
  std::shared_ptr<const Table> table;
  std::vector<std::string> names;
};

struct Grid::Data {
  Ring ring;
  /// The points, as GridSpec names them.
  std::shared_ptr<const Support> indices;
  /// Each variable's nodes, of which the indices may use only the first. Null if they are the whole ring.
  std::shared_ptr<const std::vector<std::vector<Word>>> nodes;
  std::vector<std::string> names;
  /// Each point's position among the indices. Empty if they are in the same order.
  std::vector<size_t> positions;
};

struct Values::Data {
  Ring ring;
  Table table;
  Statistics statistics;
};

struct Internals {
  static const Grid::Data& data(const Grid& grid) { return *grid.data_; }
  static Grid grid(Grid::Data data);
  static const ElementCodec& codec(const Ring& ring) { return ring.data_->codec; }
  static const RingSpec& core(const Ring& ring) { return codec(ring).ring(); }
  static const Polynomials& core(const Polynomial& polynomial) { return polynomial.data_->polynomials; }
  static const Table& core(const Points& points) { return *points.data_->table; }
  static const Table& core(const Values& values) { return values.data_->table; }

  static Ring ring(RingSpec spec);
  /// `names` is empty, or has one name per variable.
  static Polynomial polynomial(const Ring& ring, Polynomials polynomials, std::vector<std::string> names = {});
  static Points points(const Ring& ring, Table table, std::vector<std::string> names = {});
  static Values values(const Ring& ring, Table table, Statistics statistics);
};

/// Resolves every default. Throws InputError for a wrong option.
Settings resolve(const Options& options);

/// Most of the least of the machine's memory, the control group's limit and the process's limits.
std::uint64_t default_memory();

/// The processors that this process may use, by its affinity and its control group.
unsigned default_threads();

/// The options' limit, or else the default.
std::uint64_t reading_memory(const ReadOptions& options);

ReadContext read_context(const Ring& ring, const ReadOptions& options = {});

/// Throws LimitError if so many elements would not fit in default_memory(). `what` is a plural, such as "the points".
void check_room(const Ring& ring, double elements, const std::string& what);

/// The place of a batch among all the points of a job.
struct BatchPlace {
  std::uint64_t first = 0;
  std::uint64_t total = 0;
};

/// Compares the chosen rows of `values` with the reference evaluator's. Throws VerificationError.
/// A batch gets its share of the whole job's sample.
void verify_values(const Ring& ring, const Polynomials& polynomials, const Table& points, const Table& values,
                   Verify how, const Settings& settings, std::optional<BatchPlace> batch = {});

/// The same, where load_point(out, row) writes a point's coordinates and may be called from several threads.
void verify_values(const Ring& ring, const Polynomials& polynomials,
                   const std::function<void(Word*, size_t)>& load_point, const Table& values, Verify how,
                   const Settings& settings, std::optional<BatchPlace> batch = {});

}  // namespace mpeval
