#include "engine/sampling.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/univariate/element_index.hpp"
#include "core/hash.hpp"

namespace mpeval {
namespace {

size_t sample_size(size_t rows) { return std::min(rows, 256 + static_cast<size_t>(6 * std::sqrt(rows))); }

/// A row from each of `size` equal parts.
Table sample_rows(const RingSpec& ring, const StoredRows& points, size_t size) {
  Table sample(ring, size, points.columns());
  for (size_t i = 0; i < size; ++i) {
    const auto part = static_cast<size_t>(static_cast<__uint128_t>(i) * points.rows() / size);
    points.load(sample, i, part + scramble(i) % (points.rows() / size), 1);
  }
  return sample;
}

/// Whether some column shows a few repeats. N points that fill much of a grid have a variable with about sqrt(N)
/// nodes or fewer, and 12 N^(1/4) rows then repeat about 70 times.
bool has_repeats(const Table& sample) {
  std::vector<Word> column(sample.rows * sample.cells.width());
  for (size_t v = 0; v < sample.columns; ++v) {
    sample.load_column(column.data(), v, 0, sample.rows);
    ElementIndex distinct(sample.cells.width());
    for (size_t i = 0; i < sample.rows; ++i) distinct.insert(&column[i * sample.cells.width()]);
    if (distinct.size() + std::min<size_t>(4, sample.rows / 32 + 1) <= sample.rows) return true;
  }
  return false;
}

}  // namespace

Table sample_points(const RingSpec& ring, const StoredRows& points, std::uint64_t count) {
  return sample_rows(ring, points, std::min(points.rows(), sample_size(count)));
}

std::optional<Table> sample_if_on_grid(const RingSpec& ring, const StoredRows& points, std::uint64_t memory) {
  const size_t size = sample_size(points.rows());
  if (size * 4.0 * points.columns() * ring.element_bytes() > memory) return std::nullopt;
  // Each row costs a read, so a smaller sample first rules scattered points out.
  const auto fewer = static_cast<size_t>(16 + 12 * std::pow(points.rows(), 0.25));
  if (size < points.rows() && !has_repeats(sample_rows(ring, points, fewer))) return std::nullopt;
  return sample_rows(ring, points, size);
}

}  // namespace mpeval
