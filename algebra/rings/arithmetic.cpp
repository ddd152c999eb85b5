#include "algebra/rings/arithmetic.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "algebra/rings/binary_extension.hpp"
#include "algebra/rings/channels/residue_matrix.hpp"
#include "algebra/rings/channels/residue_transform.hpp"
#include "algebra/rings/digit_extension.hpp"
#include "algebra/rings/integers_modulo.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {

Arithmetic::Arithmetic(size_t width, std::uint64_t size, bool is_field, Isa isa, Word one)
    : zero_(width), one_(width), size_(size), is_field_(is_field), isa_(isa) {
  one_[0] = one;
}

void Arithmetic::negate(Word* out, const Word* a, size_t n) const {
  static constexpr size_t run = 512;
  static constexpr Word zeros[run] = {};
  const size_t step = std::max<size_t>(run / width(), 1);
  for (size_t i = 0; i < n; i += step) {
    subtract(out + i * width(), width() > run ? zero() : zeros, a + i * width(), std::min(step, n - i));
  }
}

void Arithmetic::fill(Word* out, const Word* element, size_t n) const {
  if (width() == 1) {
    std::fill_n(out, n, *element);
    return;
  }
  for (size_t i = 0; i < n; ++i) std::copy_n(element, width(), out + i * width());
}

bool Arithmetic::is_zero(const Word* a) const { return std::ranges::equal(zero_, std::span(a, width())); }

bool Arithmetic::is_one(const Word* a) const { return std::equal(one_.begin(), one_.end(), a); }

void Arithmetic::power(Word* out, const Word* a, std::uint64_t exponent) const {
  std::vector<Word> square(a, a + width());
  fill(out, one(), 1);
  for (; exponent != 0; exponent /= 2) {
    if (exponent % 2 == 1) multiply(out, out, square.data(), 1);
    multiply(square.data(), square.data(), square.data(), 1);
  }
}

bool Arithmetic::invert_all(Word* elements, size_t n) const {
  if (n <= 1) return n == 0 || invert(elements, elements);
  const size_t half = n / 2;
  Word* second = elements + half * width();
  Word* last = second + half * width();
  std::vector<Word> products((n - half) * width());
  multiply(products.data(), elements, second, half);
  std::copy_n(last, n % 2 * width(), products.data() + half * width());
  if (!invert_all(products.data(), n - half)) return false;
  std::swap_ranges(elements, second, second);
  multiply(elements, elements, products.data(), half);
  multiply(second, second, products.data(), half);
  std::copy_n(products.data() + half * width(), n % 2 * width(), last);
  return true;
}

std::unique_ptr<const Matrix> Arithmetic::matrix(Pattern pattern, const Word* cells) const {
  const bool has_channels = channel_cost({static_cast<double>(pattern.columns)}).possible;
  if (!has_channels && isa().product == MatrixProduct::eigen) {
    throw LimitError(
        "the ring is too large for Eigen, which multiplies residues modulo small primes; leave out Options::product");
  }
  return (has_channels ? residue_matrix : plain_matrix)(*this, std::move(pattern), cells);
}

MatrixCost Arithmetic::matrix_cost(double depth) const {
  const ChannelCost cost = channel_cost({depth});
  return cost.possible ? residue_matrix_cost(isa(), cost, depth) : plain_matrix_cost(*this);
}

std::unique_ptr<const TransformBackend> Arithmetic::transforms(size_t length, double summands) const {
  if (!channel_cost({summands, length}).possible) {
    throw LimitError("the ring is too large for products of this length by residues modulo small primes");
  }
  return residue_transforms(*this, length, channels({summands, length}));
}

TransformCost Arithmetic::transform_cost(size_t length, double summands) const {
  const ChannelCost cost = channel_cost({summands, length});
  return cost.possible ? residue_transform_cost(isa(), cost, length) : TransformCost();
}

std::unique_ptr<const Channels> Arithmetic::channels(const ChannelRequest& /*request*/) const { return nullptr; }

ChannelCost Arithmetic::channel_cost(const ChannelRequest& /*request*/) const { return {}; }

bool Arithmetic::invert_in(const Extension& extension, Word* out, const Word* a) const {
  if (!extension.is_field() || extension.size() == too_many) {
    throw LimitError("this ring's class inverts only in extensions that are fields of fewer than 2^64 elements");
  }
  extension.power(out, a, extension.size() - 2);
  return true;
}

SharedArithmetic make_arithmetic(const RingSpec& ring, Isa isa) {
  if (!ring.is_extension()) return modular_arithmetic(ring.characteristic, ring.is_field, isa);
  SharedArithmetic base = modular_arithmetic(ring.characteristic, ring.is_field || ring.is_binary(), isa);
  if (ring.is_binary()) return std::make_shared<BinaryExtension>(std::move(base), ring.modulus, ring.is_field);
  return std::make_shared<DigitExtension>(std::move(base), ring.modulus, ring.is_field);
}

}  // namespace mpeval
