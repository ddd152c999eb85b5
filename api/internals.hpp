#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/request.hpp"
#include "formats/context.hpp"
#include "mpeval/mpeval.hpp"
#include "system/limits.hpp"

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

Request make_request(const Options& options, Reuse reuse = Reuse::none);

/// The options' limit, or else the default.
std::uint64_t reading_memory(const ReadOptions& options);

ReadContext read_context(const Ring& ring, const ReadOptions& options = {});

/// Throws LimitError if so many elements would not fit in default_memory(). `what` is a plural, such as "the points".
void check_room(const Ring& ring, double elements, const std::string& what);

}  // namespace mpeval
