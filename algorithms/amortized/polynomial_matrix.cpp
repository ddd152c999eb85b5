#include "algorithms/amortized/polynomial_matrix.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "algebra/matrices/residue_matrix.hpp"
#include "algebra/univariate/transform.hpp"
#include "core/checkpoint.hpp"

namespace mpeval {
namespace {

/// The residues of a matrix's entries, by channel, frequency and entry.
struct MatrixSpectrum {
  /// The entries, in whole rows of lanes.
  size_t stride;
  Buffer<Residue> residues;

  MatrixSpectrum(size_t entries, size_t planes) : stride(round_up(entries, wide_lanes)), residues(planes * stride) {}
};

/// Transforms of one length on the entries of matrices, an entry per lane.
class EntryTransform {
 public:
  EntryTransform(const TransformTables& tables, size_t length)
      : transform_(tables, wide_lanes),
        width_(tables.ring().width()),
        length_(length),
        planes_(tables.channels().size() * length),
        rows_(transform_.words(length)),
        spectra_(transform_, length, 2) {
    for (size_t plane = 0; plane < planes_; ++plane) std::fill_n(lanes(1, plane), wide_lanes, 1);
  }

  /// A channel at a frequency is a plane.
  size_t planes() const { return planes_; }

  /// One factor of a matrix product must be `weighted`: multiplied by 1 as Transform::multiply() does it.
  MatrixSpectrum forward(const PolynomialMatrix& matrix, bool weighted) {
    const size_t entries = matrix.rows * matrix.columns;
    const bool half = 2 * matrix.length <= length_;
    MatrixSpectrum spectrum(entries, planes_);
    std::fill_n(rows_.data(), rows_.size(), 0);
    for (size_t first = 0; first < entries; first += wide_lanes) {
      for (size_t k = 0; k < matrix.length; ++k) {
        std::copy_n(&matrix.words[(k * entries + first) * width_], std::min(wide_lanes, entries - first) * width_,
                    &rows_[transform_.words(k)]);
      }
      transform_.forward(spectra_[0], rows_.data(), length_, half ? Transform::Input::half : Transform::Input::full);
      if (weighted) transform_.multiply(spectra_[0], {spectra_[0], spectra_[1]}, length_);
      for (size_t plane = 0; plane < planes_; ++plane) {
        std::copy_n(lanes(0, plane), wide_lanes, &spectrum.residues[plane * spectrum.stride + first]);
      }
    }
    return spectrum;
  }

  void inverse(PolynomialMatrix& matrix, const MatrixSpectrum& spectrum) {
    const size_t entries = matrix.rows * matrix.columns;
    matrix.words.resize(matrix.length * entries * width_);
    for (size_t first = 0; first < entries; first += wide_lanes) {
      for (size_t plane = 0; plane < planes_; ++plane) {
        std::copy_n(&spectrum.residues[plane * spectrum.stride + first], wide_lanes, lanes(0, plane));
      }
      transform_.inverse(rows_.data(), {spectra_[0]}, {length_, 0, matrix.length});
      for (size_t k = 0; k < matrix.length; ++k) {
        std::copy_n(&rows_[transform_.words(k)], std::min(wide_lanes, entries - first) * width_,
                    &matrix.words[(k * entries + first) * width_]);
      }
    }
  }

 private:
  Residue* lanes(size_t index, size_t plane) {
    const Spectrum spectrum = spectra_[index];
    return spectrum.data + (plane >> std::countr_zero(length_)) * spectrum.stride +
           (plane & (length_ - 1)) * wide_lanes;
  }

  Transform transform_;
  size_t width_;
  size_t length_;
  size_t planes_;
  Buffer<Word> rows_;
  /// Scratch space, and the factor of 1.
  Spectra spectra_;
};

void trim(PolynomialMatrix& matrix) {
  const size_t layer = matrix.words.size() / matrix.length;
  const auto top = std::find_if(matrix.words.rbegin(), matrix.words.rend(), [](Word word) { return word != 0; });
  matrix.length = std::max<size_t>(ceil_divide(matrix.words.rend() - top, layer), 1);
  matrix.words.resize(matrix.length * layer);
}

}  // namespace

PolynomialMatrix multiply(const SharedArithmetic& ring, const PolynomialMatrix& a, const PolynomialMatrix& b) {
  PolynomialMatrix product{a.rows, b.columns, a.length + b.length - 1, {}};
  const size_t length = std::bit_ceil(std::max<size_t>(product.length, 2));
  const TransformTables tables(ring, length, static_cast<double>(a.columns) * std::min(a.length, b.length));
  EntryTransform transform(tables, length);
  const MatrixSpectrum left = transform.forward(a, true);
  const MatrixSpectrum right = transform.forward(b, false);

  MatrixSpectrum result(a.rows * b.columns, transform.planes());
  // The lanes past the last entry are transformed too, so they must hold residues.
  for (size_t plane = 1; plane <= transform.planes(); ++plane) {
    std::fill_n(&result.residues[plane * result.stride - wide_lanes], wide_lanes, 0);
  }
  std::vector<std::int32_t> cells(a.rows * a.columns);
  std::vector<std::uint32_t> b_rows(b.rows);
  std::iota(b_rows.begin(), b_rows.end(), 0);
  const ResidueProduct multiply_residues = residue_product(ring->isa());
  for (size_t plane = 0; plane < transform.planes(); ++plane) {
    checkpoint(cells.size() * b.columns);
    const Residue p = tables.prime(plane / length).p;
    const Residue* entries = &left.residues[plane * left.stride];
    std::transform(entries, entries + cells.size(), cells.begin(), [p](Residue x) { return centred(x, p); });
    multiply_residues(p, {a.rows, a.columns, b.columns, cells.data(), &right.residues[plane * right.stride],
                          b_rows.data(), b.columns, &result.residues[plane * result.stride], b.columns});
  }
  operation_count += length * cells.size() * b.columns;

  transform.inverse(product, result);
  trim(product);
  return product;
}

}  // namespace mpeval
