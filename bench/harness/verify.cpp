#include "bench/harness/verify.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "mpeval/errors.hpp"
#include "reference/reference.hpp"

namespace mpeval::bench {
namespace {

/// The reference pays for every term at every point, so large polynomials get fewer points.
std::set<size_t> sample_rows(const Shape& shape, std::uint64_t seed) {
  const double affordable = (1 << 18) / (shape.terms() * shape.ring.width());
  const size_t count = std::min(shape.points, static_cast<size_t>(std::clamp(affordable, 4.0, 64.0)));
  std::set<size_t> rows{0, shape.points - 1};
  std::mt19937_64 generator(seed);
  while (rows.size() < count) rows.insert(generator() % shape.points);
  return rows;
}

Table single_row(const RingSpec& ring, const Table& table, size_t row) {
  std::vector<Word> words(table.columns * ring.width());
  table.cells.load(words.data(), row * table.columns, table.columns);
  Table result(ring, 1, table.columns);
  result.cells.store(words.data(), 0, table.columns);
  return result;
}

Table grid_point(const RingSpec& ring, const GridSpec& grid, Monomial index) {
  Table point(ring, 1, grid.nodes.size());
  for (size_t v = 0; v < point.columns; ++v) point.cells.store(grid.nodes[v].data(), v);
  for (const auto& [v, node] : index) point.cells.store(&grid.nodes[v][node * ring.width()], v);
  return point;
}

/// Takes the sampled points by their rows.
size_t compare(const Polynomials& polynomials, const std::map<size_t, Table>& sample, const Table& values,
               std::uint64_t seed, const std::string& subject) {
  for (const auto& [row, point] : sample) {
    if (reference::evaluate(polynomials, point) != single_row(polynomials.ring, values, row)) {
      throw VerificationError(subject + " differs from the reference at point " + std::to_string(row) + " of " +
                              std::to_string(values.rows) + ", with seed " + std::to_string(seed));
    }
  }
  return sample.size();
}

}  // namespace

size_t verify_sample(const Polynomials& polynomials, const Table& points, const Table& values, std::uint64_t seed,
                     const std::string& subject) {
  std::map<size_t, Table> sample;
  for (const size_t row : sample_rows(Shape::of(polynomials, points.rows), seed)) {
    sample[row] = single_row(polynomials.ring, points, row);
  }
  return compare(polynomials, sample, values, seed, subject);
}

size_t verify_sample(const Polynomials& polynomials, const GridSpec& grid, const Table& values, std::uint64_t seed,
                     const std::string& subject) {
  const std::set<size_t> rows = sample_rows(Shape::of(polynomials, grid.indices->size()), seed);
  std::map<size_t, Table> sample;
  grid.indices->for_each([&](size_t row, Monomial index) {
    if (rows.contains(row)) sample[row] = grid_point(polynomials.ring, grid, index);
  });
  return compare(polynomials, sample, values, seed, subject);
}

}  // namespace mpeval::bench
