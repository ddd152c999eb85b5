#include "algebra/rings/channels/residue_matrix.hpp"

#include <algorithm>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/kernels/exact_sums.hpp"
#include "algebra/rings/primes.hpp"
#include "core/checkpoint.hpp"

namespace mpeval {
namespace {

class ResidueMatrix final : public Matrix {
 public:
  ResidueMatrix(const Arithmetic& ring, Pattern layout, const Word* cells)
      : Matrix(std::move(layout)),
        product_(residue_product(ring.isa())),
        kernel_(residue_kernel(ring.isa())),
        channels_(ring.channels({static_cast<double>(pattern().columns)})),
        cells_(centred_channels(ring, *channels_, channels_->weights(), cells, pattern().cells)) {}

  std::string method() const override {
    const std::string name = product_name(kernel_);
    return channels_->size() == 1 ? name : name + " in " + std::to_string(channels_->size()) + " channels";
  }

 private:
  void multiply_rows(Word* out, const Word* b, size_t n, Buffer<std::uint8_t>& scratch) const override {
    record_product(kernel_);
    const size_t inputs = pattern().columns * n;
    const size_t outputs = pattern().rows * n;
    // The extra cache line keeps the channels from competing for the same sets.
    const size_t stride = inputs + outputs + 16;
    auto* residues = reinterpret_cast<Residue*>(scratch.reserve(channels_->size() * stride * sizeof(Residue)));
    channels_->split(residues, stride, b, inputs);
    for (size_t c = 0; c < channels_->size(); ++c) {
      Residue* channel = residues + c * stride;
      const auto kernel = [&](const auto& product) { product_(channels_->modulus(c), product); };
      for (const Panel& panel : pattern().panels) {
        panel.multiply(kernel, cells_.data() + c * pattern().cells, 1, channel, channel + inputs, n, n);
      }
    }
    channels_->join(out, residues + inputs, stride, outputs);
  }

  ResidueProduct product_;
  ProductKernel kernel_;
  std::unique_ptr<const Channels> channels_;
  /// Channel after channel, weighted and centred.
  Buffer<std::int32_t> cells_;
};

}  // namespace

std::unique_ptr<const Matrix> residue_matrix(const Arithmetic& ring, Pattern pattern, const Word* cells) {
  return std::make_unique<ResidueMatrix>(ring, std::move(pattern), cells);
}

ProductKernel residue_kernel(Isa isa) { return products_on_eigen(isa) ? ProductKernel::eigen : ProductKernel::integer; }

ResidueProduct residue_product(Isa isa) {
  const auto& products = kernels<MatrixKernels>(isa);
  return products_on_eigen(isa) ? products.eigen : products.integer;
}

double residue_product_seconds(Isa isa, Residue p, double depth) {
  if (!products_on_eigen(isa)) {
    // An operand in two limbs takes two products.
    if (p <= largest_split_modulus) return costs(isa).short_term * (p <= largest_short_modulus ? 1 : 2);
    // Sums are shortened every 2^65 / p^2 terms, for the price of two.
    return costs(isa).integer_term * (1 + 0x1p-64 * p * p);
  }
  const FloatingPlan plan = floating_plan(p, static_cast<size_t>(std::min(depth, 1e9)));
  // A vector holds twice as many floats as doubles.
  return costs(isa).double_term * (plan.single_precision ? 0.5 : plan.limb_shift == 0 ? 1 : 2);
}

MatrixCost residue_matrix_cost(Isa isa, const ChannelCost& channels, double depth) {
  // Fitted: what Eigen loses on panels, against the square that Costs::double_term is measured on.
  constexpr double eigen_overhead = 1.2;
  // A multiple of every kernel's tile.
  constexpr size_t batch = 192;
  const double term = channels.channels * residue_product_seconds(isa, channels.modulus, depth);
  // A cell is weighted and then centred, each for about the price of packing.
  return {.cell_seconds = (products_on_eigen(isa) ? eigen_overhead : 1) * term,
          .input_seconds = channels.split_seconds + packing_terms * term,
          .output_seconds = channels.join_seconds + packing_terms * term,
          .conversion_seconds = channels.split_seconds + 2 * packing_terms * term,
          .element_bytes = sizeof(Residue) * channels.channels,
          .batch = batch};
}

Buffer<std::int32_t> centred_channels(const Arithmetic& ring, const Channels& channels,
                                      const std::vector<Residue>& factors, const Word* elements, size_t n) {
  constexpr size_t run = 1 << 16;
  Buffer<std::int32_t> cells(saturating_multiply(channels.size(), n));
  for (size_t first = 0; first < n; first += run) {
    const size_t count = std::min(run, n - first);
    checkpoint(count * channels.size());
    auto* residues = reinterpret_cast<Residue*>(&cells[first]);
    channels.split(residues, n, elements + first * ring.width(), count);
    for (size_t c = 0; c < channels.size(); ++c, residues += n) {
      const Residue p = channels.modulus(c);
      const Twiddle factor = twiddle(factors[c], p);
      kernels<ResidueKernels>(ring.isa()).combine(p, residues, residues, 0, &factor, 1, count);
      std::transform(residues, residues + count, &cells[c * n + first], [p](Residue x) { return centred(x, p); });
    }
  }
  return cells;
}

}  // namespace mpeval
