#include "algorithms/amortized/polynomial_matrix.hpp"

#include <algorithm>
#include <bit>

#include "algebra/matrices/placement.hpp"
#include "algebra/rings/transform.hpp"
#include "algebra/univariate/axis_map.hpp"

namespace mpeval {
namespace {

/// Transforms of one length on the entries of matrices, an entry per lane.
class EntryTransform {
 public:
  EntryTransform(const TransformBackend& backend, size_t length)
      : transform_(backend, wide_lanes),
        width_(backend.ring().width()),
        length_(length),
        rows_(transform_.words(length)) {}

  Spectra room(size_t entries) const { return {transform_, length_, ceil_divide(entries, wide_lanes)}; }

  /// The factors of the entries from `first` on.
  void forward(Spectrum out, const PolynomialMatrix& matrix, size_t first) {
    const size_t entries = matrix.rows * matrix.columns;
    const bool half = 2 * matrix.length <= length_;
    if (first == 0) std::fill_n(rows_.data(), rows_.size(), 0);
    for (size_t k = 0; k < matrix.length; ++k) {
      std::copy_n(&matrix.words[(k * entries + first) * width_], std::min(wide_lanes, entries - first) * width_,
                  &rows_[transform_.words(k)]);
    }
    transform_.forward(out, rows_.data(), length_, half ? Transform::Input::half : Transform::Input::full);
  }

  void inverse(PolynomialMatrix& matrix, const Spectra& products) {
    const size_t entries = matrix.rows * matrix.columns;
    matrix.words.resize(matrix.length * entries * width_);
    for (size_t first = 0; first < entries; first += wide_lanes) {
      transform_.inverse(rows_.data(), {products[first / wide_lanes]}, {length_, 0, matrix.length});
      for (size_t k = 0; k < matrix.length; ++k) {
        std::copy_n(&rows_[transform_.words(k)], std::min(wide_lanes, entries - first) * width_,
                    &matrix.words[(k * entries + first) * width_]);
      }
    }
  }

 private:
  Transform transform_;
  size_t width_;
  size_t length_;
  Buffer<Word> rows_;
};

}  // namespace

void PolynomialMatrix::trim() {
  const size_t layer = words.size() / length;
  const auto top = std::find_if(words.rbegin(), words.rend(), [](Word word) { return word != 0; });
  length = top == words.rend() ? 1 : ceil_divide(words.rend() - top, layer);
  words.resize(length * layer);
}

PolynomialMatrix select_rows(const PolynomialMatrix& matrix, const std::vector<size_t>& rows, size_t width) {
  PolynomialMatrix out{rows.size(), matrix.columns, matrix.length, {}};
  out.words.reserve(out.position(out.length, 0, 0) * width);
  for (size_t k = 0; k < matrix.length; ++k) {
    for (const size_t row : rows) {
      const auto start = matrix.words.begin() + matrix.position(k, row, 0) * width;
      out.words.insert(out.words.end(), start, start + matrix.columns * width);
    }
  }
  return out;
}

void place_columns(PolynomialMatrix& out, const PolynomialMatrix& matrix, const std::vector<size_t>& places,
                   size_t width) {
  if (matrix.rows == 0) return;
  for (size_t first = 0, end = 1; first < places.size(); first = end++) {
    if (places[first] >= out.columns) continue;
    while (end < places.size() && places[end] == places[end - 1] + 1 && places[end] < out.columns) ++end;
    copy_rows(&out.words[places[first] * width], out.columns * width, &matrix.words[first * width],
              matrix.columns * width, matrix.length * matrix.rows, (end - first) * width);
  }
}

PolynomialMatrix multiply(const SharedArithmetic& ring, const PolynomialMatrix& a, const PolynomialMatrix& b) {
  PolynomialMatrix product{a.rows, b.columns, a.length + b.length - 1, {}};
  const size_t length = std::bit_ceil(std::max<size_t>(product.length, 2));
  const auto backend = ring->transforms(length, static_cast<double>(a.columns) * std::min(a.length, b.length));
  EntryTransform transform(*backend, length);
  const Spectra right = transform.room(b.rows * b.columns);
  const Spectra result = transform.room(a.rows * b.columns);
  const auto left = backend->matrix(dense_pattern(a.rows, a.columns), length, nullptr);
  for (size_t first = 0; first < a.rows * a.columns; first += wide_lanes) {
    transform.forward(right[0], a, first);
    left->set(first, std::min(wide_lanes, a.rows * a.columns - first), right[0]);
  }
  for (size_t first = 0; first < b.rows * b.columns; first += wide_lanes)
    transform.forward(right[first / wide_lanes], b, first);
  left->multiply(result, right, b.columns);
  transform.inverse(product, result);
  product.trim();
  return product;
}

}  // namespace mpeval
