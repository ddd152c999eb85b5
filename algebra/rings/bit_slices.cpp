#include "algebra/rings/bit_slices.hpp"

#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/matrix.hpp"
#include "core/product_tally.hpp"

namespace mpeval {
namespace {

class BitMatrix final : public Matrix {
 public:
  BitMatrix(const Arithmetic& ring, Pattern layout, const Word* cells)
      : Matrix(std::move(layout)), kernels_(kernels<BinaryKernels>(ring.isa())), cells_(pattern().cells) {
    for (size_t i = 0; i < cells_.size(); ++i) cells_[i] = cells[i] & 1;
  }

  std::string method() const override { return product_name(ProductKernel::bit_sliced); }

 private:
  void multiply_rows(Word* out, const Word* b, size_t n, Buffer<std::uint8_t>& /*scratch*/) const override {
    MPEVAL_ASSERT(n % BitSlices::granule == 0);
    record_product(ProductKernel::bit_sliced);
    for (const Panel& panel : pattern().panels) {
      panel.multiply(kernels_.bit_product, cells_.data(), 1, reinterpret_cast<const std::uint8_t*>(b),
                     reinterpret_cast<std::uint8_t*>(out), n * sizeof(Word), n * sizeof(Word));
    }
  }

  const BinaryKernels& kernels_;
  std::vector<std::uint8_t> cells_;
};

}  // namespace

double BitSlices::multiply_seconds(double n) const {
  // Outside a matrix product, no operand stays in a register.
  constexpr double arrays = 3;
  return costs(isa()).call + n * arrays * costs(isa()).bit_term;
}

std::unique_ptr<const Matrix> BitSlices::matrix(Pattern pattern, const Word* cells) const {
  return std::make_unique<BitMatrix>(*this, std::move(pattern), cells);
}

MatrixCost BitSlices::matrix_cost(double /*depth*/) const {
  const Costs& cost = costs(isa());
  return {.cell_seconds = cost.bit_term, .conversion_seconds = cost.word_copy(), .element_bytes = 1, .batch = granule};
}

}  // namespace mpeval
