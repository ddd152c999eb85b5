#include "algebra/grids/axis_transform.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include "system/parallel.hpp"

namespace mpeval {
namespace {

/// The words of a tile that stays in the second-level cache.
constexpr size_t cached_words = size_t{1} << 14;
/// The rows of a tile of several axes, so that each is still some vectors long.
constexpr size_t most_fused_rows = 128;

/// Neighbouring axes that one pass transforms.
struct Group {
  std::span<const AxisMap> maps;
  size_t inputs = 1;
  size_t outputs = 1;
  /// At least the rows of a tile between any two of the maps.
  size_t rows = 1;
  size_t batch = 1;
  bool is_identity = true;
};

std::vector<Group> fuse(const std::vector<AxisMap>& maps) {
  std::vector<Group> groups;
  for (const AxisMap& map : maps) {
    const size_t rows = std::max(map.inputs, map.outputs);
    if (groups.empty() || (rows > 1 && groups.back().rows * rows > most_fused_rows)) groups.push_back({{&map, 0}});
    Group& group = groups.back();
    group = {{group.maps.data(), group.maps.size() + 1},
             group.inputs * map.inputs,
             group.outputs * map.outputs,
             group.rows * rows,
             std::max(group.batch, map.batch),
             group.is_identity && !map.start};
  }
  return groups;
}

/// Some fibres of an array of shape (outer, rows, inner): a rectangle of the outer and inner indices.
struct Tile {
  size_t inner;
  size_t first_outer;
  size_t outer_count;
  size_t first_inner;
  size_t inner_count;

  size_t fibres() const { return outer_count * inner_count; }

  /// Calls copy(place in the tile, place in the array, count, stride in the array) until `rows` rows are covered.
  template <class Copy>
  void for_each_run(size_t rows, Copy copy) const {
    const bool along_inner = inner_count >= std::min(least_tile_fibres, outer_count);
    const size_t count = along_inner ? inner_count : outer_count;
    for (size_t row = 0, place = 0; row < rows; ++row) {
      const size_t corner = (first_outer * rows + row) * inner + first_inner;
      for (size_t i = 0; i < fibres() / count; ++i, place += count) {
        copy(place, corner + i * (along_inner ? rows * inner : 1), count, along_inner ? 1 : rows * inner);
      }
    }
  }
};

/// Takes a tile through the group's maps, back and forth between two buffers, and returns the one that has the result.
Word* transform_tile(const Group& group, const std::vector<AxisMap::Apply>& applies, Word* tile, Word* spare,
                     size_t fibres, size_t width) {
  size_t before = 1;
  size_t after = group.inputs * fibres;
  for (size_t axis = 0; axis < applies.size(); ++axis) {
    const AxisMap& map = group.maps[axis];
    after /= map.inputs;
    if (applies[axis]) {
      for (size_t i = 0; i < before; ++i) {
        applies[axis](spare + i * map.outputs * after * width, tile + i * map.inputs * after * width, after);
      }
      std::swap(tile, spare);
    }
    before *= map.outputs;
  }
  return tile;
}

/// `out` may be `in` if the group keeps the size, since a tile is then written where it was read.
void run_pass(const Group& group, ElementArray& out, const ElementArray& in, size_t outer, size_t inner,
              unsigned threads) {
  const size_t width = in.width();
  const size_t column_words = group.rows * width;
  const size_t batch = std::min(group.batch, std::max(most_tile_words / column_words, least_tile_fibres));
  const size_t share = round_up(ceil_divide(outer * inner, threads), least_tile_fibres);
  const size_t wanted =
      std::min(std::max(batch, cached_words / column_words / least_tile_fibres * least_tile_fibres), share);
  const size_t inner_step = std::min(inner, wanted);
  const size_t outer_step = std::min(outer, wanted / inner_step);
  const size_t inner_tiles = ceil_divide(inner, inner_step);
  const bool is_small = outer * inner * column_words <= cached_words;

  run_parallel(is_small ? 1 : threads, ceil_divide(outer, outer_step) * inner_tiles, [&](Tasks& tasks) {
    std::vector<AxisMap::Apply> applies;
    for (const AxisMap& map : group.maps) applies.push_back(map.start ? map.start() : AxisMap::Apply());
    Buffer<Word> loaded(column_words * outer_step * inner_step);
    Buffer<Word> spare(loaded.size());
    while (const auto task = tasks.next()) {
      const size_t first_outer = *task / inner_tiles * outer_step;
      const size_t first_inner = *task % inner_tiles * inner_step;
      const Tile tile{inner, first_outer, std::min(outer_step, outer - first_outer), first_inner,
                      std::min(inner_step, inner - first_inner)};
      tile.for_each_run(group.inputs, [&](size_t place, size_t first, size_t count, size_t stride) {
        in.load(&loaded[place * width], first, count, stride);
      });
      const Word* result = transform_tile(group, applies, loaded.data(), spare.data(), tile.fibres(), width);
      tile.for_each_run(group.outputs, [&](size_t place, size_t first, size_t count, size_t stride) {
        out.store(result + place * width, first, count, stride);
      });
    }
  });
}

std::vector<size_t> shrinking_first(const std::vector<double>& growths) {
  std::vector<size_t> order(growths.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t i) { return growths[i]; });
  return order;
}

/// The box is `borrowed` if that is given, and else `own`.
ElementArray run_passes(const ElementArray* borrowed, ElementArray own, const std::vector<AxisMap>& maps,
                        unsigned threads) {
  std::vector<Group> groups = fuse(maps);
  if (groups.empty()) groups.emplace_back();
  std::vector<size_t> lengths;
  std::vector<double> growths;
  for (const Group& group : groups) {
    lengths.push_back(group.inputs);
    growths.push_back(static_cast<double>(group.outputs) / group.inputs);
  }
  const std::vector<size_t> order = shrinking_first(growths);
  for (const size_t g : order) {
    const Group& group = groups[g];
    if (group.is_identity && (borrowed == nullptr || g != order.back())) continue;
    const ElementArray& in = borrowed != nullptr ? *borrowed : own;
    const size_t outer = std::accumulate(lengths.begin(), lengths.begin() + g, size_t{1}, std::multiplies());
    const size_t inner = in.size() / outer / group.inputs;
    if (borrowed == nullptr && group.inputs == group.outputs) {
      run_pass(group, own, own, outer, inner, threads);
      continue;
    }
    ElementArray out(in.width(), in.word_bytes(), saturating_multiply(outer * inner, group.outputs));
    run_pass(group, out, in, outer, inner, threads);
    own = std::move(out);
    borrowed = nullptr;
    lengths[g] = group.outputs;
  }
  return own;
}

}  // namespace

ElementArray transform_axes(const ElementArray& box, const std::vector<AxisMap>& maps, unsigned threads) {
  return run_passes(&box, {}, maps, threads);
}

ElementArray transform_axes(ElementArray&& box, const std::vector<AxisMap>& maps, unsigned threads) {
  return run_passes(nullptr, std::move(box), maps, threads);
}

std::vector<double> fibre_counts(const std::vector<double>& inputs, const std::vector<double>& outputs) {
  std::vector<double> counts(inputs.size());
  std::ranges::transform(outputs, inputs, counts.begin(), std::divides());
  double size = std::accumulate(inputs.begin(), inputs.end(), 1.0, std::multiplies());
  for (const size_t axis : shrinking_first(counts)) {
    counts[axis] = std::max(size / inputs[axis], 1.0);
    size = counts[axis] * outputs[axis];
  }
  return counts;
}

}  // namespace mpeval
