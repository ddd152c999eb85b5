#include "algebra/rings/binary_extension.hpp"

#include <NTL/GF2X.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/matrix.hpp"
#include "core/ntl_lock.hpp"
#include "core/product_tally.hpp"
#include "core/sizes.hpp"

namespace mpeval {
namespace {

std::vector<Word> low_words(const NTL::GF2X& polynomial, size_t count) {
  std::vector<Word> words(count);
  NTL::BytesFromGF2X(reinterpret_cast<unsigned char*>(words.data()), polynomial, sizeof(Word) * count);
  return words;
}

/// Up to this size, an element is a byte and a product is two look-ups.
constexpr std::uint64_t largest_byte_ring = 256;

std::vector<ByteFactor> byte_factors(const Arithmetic& ring) {
  const CountedAs set_up(0);
  std::vector<Word> elements(ring.size());
  std::iota(elements.begin(), elements.end(), 0);
  std::vector<ByteFactor> factors(ring.size());
  std::vector<Word> products(256);
  for (Word factor = 0; factor < ring.size(); ++factor) {
    ring.scale(products.data(), elements.data(), &factor, ring.size());
    for (size_t i = 0; i < 16; ++i) {
      factors[factor].low[i] = products[i];
      factors[factor].high[i] = products[16 * i];
    }
    for (size_t in = 0; in < 8; ++in) {
      for (size_t out = 0; out < 8; ++out)
        factors[factor].matrix |= (products[1 << in] >> out & 1) << (56 - 8 * out + in);
    }
  }
  return factors;
}

/// out = factor a + c, for elements of at most 4 Nibbles bits, as a sum of the factor's multiples by each four bits.
template <size_t Nibbles>
void scale_by_tables(const BinaryModulus& modulus, Word* out, const Word* a, Word factor, Operand c, size_t n) {
  const Word leading = Word{1} << (64 - modulus.shift);
  const Word reduction = leading | *modulus.tail >> modulus.shift;
  std::array<std::array<Word, 16>, Nibbles> multiples{};
  for (auto& table : multiples) {
    for (size_t bit = 1; bit < table.size(); bit *= 2) {
      for (size_t lower = 0; lower < bit; ++lower) table[bit + lower] = table[lower] ^ factor;
      factor = 2 * factor ^ ((2 * factor & leading) != 0 ? reduction : 0);
    }
  }
  for (size_t i = 0; i < n; ++i) {
    Word sum = c.data[i * c.step];
    for (size_t k = 0; k < Nibbles; ++k) sum ^= multiples[k][a[i] >> 4 * k & 15];
    out[i] = sum;
  }
}

class ByteMatrix final : public Matrix {
 public:
  ByteMatrix(const Arithmetic& ring, Pattern layout, const Word* cells)
      : Matrix(std::move(layout)),
        kernels_(kernels<BinaryKernels>(ring.isa())),
        factors_(byte_factors(ring)),
        cells_(cells, cells + pattern().cells) {}

  std::string method() const override { return product_name(ProductKernel::bytes); }

 private:
  void multiply_rows(Word* out, const Word* b, size_t n, Buffer<std::uint8_t>& scratch) const override {
    record_product(ProductKernel::bytes);
    const size_t stride = round_up(n, block_bytes);
    std::uint8_t* inputs = scratch.reserve((pattern().columns + pattern().rows) * stride);
    std::uint8_t* outputs = inputs + pattern().columns * stride;
    if (stride != n) std::fill(inputs, outputs, 0);
    for (size_t j = 0; j < pattern().columns; ++j) kernels_.pack_bytes(inputs + j * stride, b + j * n, n);
    const auto kernel = [&](const auto& product) { kernels_.byte_product(factors_.data(), product); };
    for (const Panel& panel : pattern().panels)
      panel.multiply(kernel, cells_.data(), 1, inputs, outputs, stride, stride);
    for (size_t i = 0; i < pattern().rows; ++i) kernels_.unpack_bytes(out + i * n, outputs + i * stride, n);
  }

  const BinaryKernels& kernels_;
  std::vector<ByteFactor> factors_;
  std::vector<std::uint8_t> cells_;
};

class CarrylessMatrix final : public Matrix {
 public:
  CarrylessMatrix(const BinaryExtension& ring, Pattern layout, const Word* cells)
      : Matrix(std::move(layout)), ring_(ring), cells_(cells, cells + pattern().cells * ring.width()) {}

  std::string method() const override { return product_name(ProductKernel::carry_less); }

 private:
  void multiply_rows(Word* out, const Word* b, size_t n, Buffer<std::uint8_t>& /*scratch*/) const override {
    record_product(ProductKernel::carry_less);
    const size_t width = ring_.width();
    const auto kernel = [&](const auto& product) {
      kernels<BinaryKernels>(ring_.isa()).word_product(ring_.modulus(), product);
    };
    for (const Panel& panel : pattern().panels) panel.multiply(kernel, cells_.data(), width, b, out, n * width, n);
  }

  const BinaryExtension& ring_;
  std::vector<Word> cells_;
};

}  // namespace

BinaryExtension::BinaryExtension(const SharedArithmetic& base, const std::vector<Word>& tail, bool is_field)
    : Extension(base, tail, ceil_divide(tail.size(), 64), is_field),
      kernels_(kernels<BinaryKernels>(base->isa())),
      shift_(64 * width() - degree()) {
  const NtlLock lock;
  NTL::GF2X shifted(NTL::INIT_MONO, 64 * width());
  for (size_t i = 0; i < degree(); ++i) NTL::SetCoeff(shifted, i + shift_, static_cast<long>(tail[i]));
  shifted_tail_ = low_words(shifted, width());
  reciprocal_ = low_words(NTL::GF2X(NTL::INIT_MONO, 128 * width()) / shifted, width());
}

void BinaryExtension::to_planes(Word* planes, const Word* in, size_t n) const {
  const size_t words = width();
  for (size_t bit = 0; bit < degree(); ++bit, planes += n) {
    for (size_t i = 0; i < n; ++i) planes[i] = in[i * words + bit / 64] >> bit % 64 & 1;
  }
}

void BinaryExtension::from_planes(Word* out, const Word* planes, size_t n) const {
  const size_t words = width();
  std::fill_n(out, n * words, 0);
  for (size_t bit = 0; bit < degree(); ++bit, planes += n) {
    for (size_t i = 0; i < n; ++i) out[i * words + bit / 64] |= planes[i] << bit % 64;
  }
}

double BinaryExtension::multiply_seconds(double n) const {
  // The kernel works on whole vectors, of up to so many elements.
  constexpr double vector = 8;
  return costs(isa()).call + std::max(n, vector) * width() * width() * costs(isa()).binary_product;
}

bool BinaryExtension::looks_up(double n) const {
  // By estimate, fewer elements do not pay for the tables, and AVX-512 multiplies eight at once.
  constexpr size_t most_bits = 16;
  const double least = isa() == Isa::baseline ? 2 : 64;
  return degree() <= most_bits && n >= least && isa() != Isa::avx512;
}

double BinaryExtension::scale_seconds(double n) const {
  if (!looks_up(n)) return multiply_seconds(n);
  // Estimates: the moves that a look-up is worth, and the look-ups that a table is.
  constexpr double moves = 0.35;
  constexpr double table = 48;
  return costs(isa()).call + (n + table) * (size() <= largest_byte_ring ? 2 : 4) * moves * costs(isa()).word_move();
}

std::unique_ptr<const Matrix> BinaryExtension::matrix(Pattern pattern, const Word* cells) const {
  if (isa().product == MatrixProduct::eigen) return Extension::matrix(std::move(pattern), cells);
  if (size() <= largest_byte_ring) return std::make_unique<ByteMatrix>(*this, std::move(pattern), cells);
  return std::make_unique<CarrylessMatrix>(*this, std::move(pattern), cells);
}

MatrixCost BinaryExtension::matrix_cost(double depth) const {
  if (isa().product == MatrixProduct::eigen) return Extension::matrix_cost(depth);
  const Costs& cost = costs(isa());
  const double copy = cost.word_copy();
  if (size() <= largest_byte_ring) return {cost.byte_term, copy, copy, copy, 1, block_bytes};
  // Each sum is reduced once, for about the price of a product.
  const double words = width();
  return {.cell_seconds = cost.word_term * words * words,
          .input_seconds = copy * words,
          .output_seconds = cost.binary_product * words * words,
          .conversion_seconds = copy * words,
          .element_bytes = sizeof(Word) * words,
          .batch = 64};
}

void BinaryExtension::add_elements(Word* out, const Word* a, const Word* b, size_t n) const {
  std::transform(a, a + n * width(), b, out, std::bit_xor());
}

void BinaryExtension::subtract_elements(Word* out, const Word* a, const Word* b, size_t n) const {
  add_elements(out, a, b, n);
}

void BinaryExtension::multiply_add_elements(Word* out, const Word* a, Operand b, Operand c, size_t n) const {
  if (b.step == 0 && looks_up(n)) {
    return (size() <= largest_byte_ring ? scale_by_tables<2> : scale_by_tables<4>)(modulus(), out, a, *b.data, c, n);
  }
  if (width() == 1) return kernels_.multiply_add(modulus(), out, a, b, c, n);
  multiply_add_in_runs(out, a, b, c, n, [this](auto... run) { kernels_.multiply_add(modulus(), run...); });
}

}  // namespace mpeval
