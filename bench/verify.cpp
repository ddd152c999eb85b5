#include "bench/verify.hpp"

#include <algorithm>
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

}  // namespace

size_t verify_sample(const Polynomials& polynomials, const Table& points, const Table& values, std::uint64_t seed,
                     const std::string& subject) {
  const RingSpec& ring = polynomials.ring;
  const std::set<size_t> rows = sample_rows(Shape::of(polynomials, points.rows), seed);
  for (const size_t row : rows) {
    if (reference::evaluate(polynomials, single_row(ring, points, row)) != single_row(ring, values, row)) {
      throw VerificationError(subject + " differs from the reference at point " + std::to_string(row) + " of " +
                              std::to_string(points.rows) + ", with seed " + std::to_string(seed));
    }
  }
  return rows.size();
}

}  // namespace mpeval::bench
