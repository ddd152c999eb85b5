#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "algebra/rings/arithmetic.hpp"

namespace mpeval {

/// Elements end to end.
using ElementList = std::vector<Word>;

/// A linear map from `inputs` elements to `outputs` elements, for many *fibres* at once. Threads may share it.
struct AxisMap {
  /// Takes `inputs` rows and writes `outputs` rows, of n elements each. A column is a fibre.
  using Apply = std::function<void(Word* out, const Word* in, size_t n)>;

  size_t inputs = 0;
  size_t outputs = 0;
  /// The least n that keeps the kernel busy.
  size_t batch = 1;
  /// For statistics.
  std::string method;
  /// Makes one thread's function, with its scratch space. The identity has none.
  std::function<Apply()> start;

  static AxisMap identity(size_t length) { return {length, length, 1, "identity", {}}; }
};

/// A map is applied to a *tile* of fibres at a time. It has at least so many, since a shorter run is not worth a call,
/// and beyond those at most so many words.
inline constexpr size_t least_tile_fibres = 16;
inline constexpr size_t most_tile_words = size_t{1} << 21;

/// The fibres in a tile of a map with this batch, where the longer side of a fibre has so many words.
inline double tile_fibres(double batch, double fibre_words) {
  return std::max<double>(least_tile_fibres, std::min(batch, most_tile_words / fibre_words));
}

/// What a map takes to be made and applied to all its fibres, on one thread.
struct MapCost {
  double seconds = 0;
  double bytes = 0;
};

/// A way to make a map, priced before anything large is built.
struct MapPlan {
  MapCost cost;
  std::function<AxisMap()> make;
};

/// Any matrix, given row after row: by butterflies if it is small or nearly empty, and else as a Matrix.
/// `fibres` is about how many it will be applied to.
AxisMap matrix_map(const SharedArithmetic& ring, size_t outputs, size_t inputs, const Word* cells, double fibres = 1e9);

/// For a matrix without zeros.
MapCost matrix_map_cost(const Arithmetic& ring, double outputs, double inputs, double fibres);

/// Copies `rows` runs of `words` words. The strides count words.
void copy_rows(Word* out, size_t out_stride, const Word* in, size_t in_stride, size_t rows, size_t words);

}  // namespace mpeval
