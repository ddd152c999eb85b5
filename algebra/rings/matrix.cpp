#include "algebra/rings/matrix.hpp"

#include <algorithm>
#include <utility>

#include "core/product_tally.hpp"

namespace mpeval {
namespace {

class PlainMatrix final : public Matrix {
 public:
  PlainMatrix(const Arithmetic& ring, Pattern layout, const Word* cells)
      : Matrix(std::move(layout)), ring_(ring), cells_(cells, cells + pattern().cells * ring.width()) {}

  std::string method() const override { return product_name(ProductKernel::ring_arithmetic); }

 private:
  void multiply_rows(Word* out, const Word* b, size_t n, Buffer<std::uint8_t>& /*scratch*/) const override {
    record_product(ProductKernel::ring_arithmetic);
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

std::unique_ptr<const Matrix> plain_matrix(const Arithmetic& ring, Pattern pattern, const Word* cells) {
  return std::make_unique<PlainMatrix>(ring, std::move(pattern), cells);
}

MatrixCost plain_matrix_cost(const Arithmetic& ring) {
  // A ring that comes here has slow products, so short rows hide the cost of a call.
  constexpr size_t batch = 8;
  return {.cell_seconds = ring.multiply_seconds(batch) / batch,
          .element_bytes = 1.0 * sizeof(Word) * ring.width(),
          .batch = batch};
}

}  // namespace mpeval
