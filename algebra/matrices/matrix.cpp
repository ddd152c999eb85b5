#include "algebra/matrices/matrix.hpp"

#include <algorithm>
#include <utility>

#include "algebra/matrices/binary_matrix.hpp"
#include "algebra/matrices/residue_matrix.hpp"

namespace mpeval {
namespace {

/// Sums of scaled rows, for rings too large for channels.
class PlainMatrix final : public Matrix {
 public:
  PlainMatrix(const Arithmetic& ring, Pattern layout, const Word* cells)
      : Matrix(std::move(layout)), ring_(ring), cells_(cells, cells + pattern().cells * ring.width()) {}

  std::string method() const override { return "ring arithmetic"; }

 private:
  void multiply_rows(Word* out, const Word* b, size_t n, Buffer<std::uint8_t>& /*scratch*/) const override {
    const size_t row = n * ring_.width();
    std::fill_n(out, pattern().rows * row, 0);
    const Word* cell = cells_.data();
    for (const Panel& panel : pattern().panels) {
      for (size_t i = 0; i < panel.rows; ++i, out += row) {
        for (const size_t column : panel.columns) {
          ring_.multiply_add(out, b + column * row, single(cell), each(out), n);
          cell += ring_.width();
        }
      }
    }
  }

  const Arithmetic& ring_;
  std::vector<Word> cells_;
};

}  // namespace

std::unique_ptr<const Matrix> make_matrix(const Arithmetic& ring, Pattern pattern, const Word* cells) {
  if (is_binary(ring)) return binary_matrix(ring, std::move(pattern), cells);
  if (residue_matrix_cost(ring, pattern.columns)) return residue_matrix(ring, std::move(pattern), cells);
  return std::make_unique<PlainMatrix>(ring, std::move(pattern), cells);
}

MatrixCost matrix_cost(const Arithmetic& ring, double depth) {
  if (is_binary(ring)) return binary_matrix_cost(ring);
  return residue_matrix_cost(ring, depth)
      .value_or(MatrixCost{ring.multiply_seconds(8) / 8, 0, 0, 0, 8.0 * ring.width(), 8});
}

}  // namespace mpeval
