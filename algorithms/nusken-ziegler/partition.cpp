#include "algorithms/nusken-ziegler/partition.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/checkpoint.hpp"
#include "core/hash.hpp"

namespace mpeval::nusken_ziegler {

Partition partition_in_order(size_t points, size_t first) {
  Partition partition{LargeVector<std::uint32_t>(points), 0};
  std::iota(partition.order.begin(), partition.order.end(), first);
  return partition;
}

Partition partition_by(const Arithmetic& ring, const Table& points, size_t variable, size_t block_size) {
  constexpr size_t run = 1024;
  const size_t buckets = std::max<size_t>(4096, 16 * block_size);
  const size_t width = ring.width();
  std::vector<Word> xs(run * width);
  const auto for_each_bucket = [&](auto visit) {
    for (size_t first = 0; first < points.rows; first += run) {
      const size_t count = std::min(run, points.rows - first);
      checkpoint(count);
      points.load_column(xs.data(), variable, first, count);
      for (size_t i = 0; i < count; ++i) {
        const Word* x = &xs[i * width];
        visit(first + i, ring.size() <= buckets ? ring.index_of(x) : hash_words(x, width) & (buckets - 1));
      }
    }
  };

  std::vector<std::uint32_t> starts(buckets);
  for_each_bucket([&](size_t /*point*/, size_t bucket) { ++starts[bucket]; });
  Partition partition{LargeVector<std::uint32_t>(points.rows), std::ranges::max(starts)};
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint32_t{0});
  for_each_bucket([&](size_t point, size_t bucket) { partition.order[starts[bucket]++] = point; });
  return partition;
}

DistinctPoints::DistinctPoints(const Table& given, const std::vector<std::uint64_t>& degrees) : rows(given.rows) {
  const size_t width = given.cells.width();
  const auto load = [&](std::vector<Word>& point, size_t row) {
    given.cells.load(point.data(), row * given.columns, given.columns);
    for (size_t v = 0; v < degrees.size(); ++v) {
      if (degrees[v] == 0) std::fill_n(&point[v * width], width, 0);
    }
  };

  constexpr std::uint32_t empty = ~std::uint32_t{0};
  std::vector<std::uint32_t> slots(std::bit_ceil(2 * given.rows + 1), empty);
  std::vector<std::uint32_t> firsts;
  std::vector<Word> point(given.columns * width);
  std::vector<Word> other(point.size());
  for (size_t row = 0; row < given.rows; ++row) {
    checkpoint_at_step(row);
    load(point, row);
    size_t slot = hash_words(point.data(), point.size()) & (slots.size() - 1);
    for (; slots[slot] != empty; slot = (slot + 1) & (slots.size() - 1)) {
      load(other, firsts[slots[slot]]);
      if (other == point) break;
    }
    if (slots[slot] == empty) {
      slots[slot] = firsts.size();
      firsts.push_back(row);
    }
    rows[row] = slots[slot];
  }

  points = Table(given.cells, width, firsts.size(), given.columns);
  for (size_t row = 0; row < firsts.size(); ++row) {
    checkpoint_at_step(row);
    load(point, firsts[row]);
    points.cells.store(point.data(), row * given.columns, given.columns);
  }
}

}  // namespace mpeval::nusken_ziegler
