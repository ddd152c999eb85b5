#include "algebra/rings/integers_modulo.hpp"

#include <gmp.h>

#include <algorithm>
#include <bit>

#include "algebra/costs.hpp"
#include "algebra/rings/integers.hpp"
#include "core/checkpoint.hpp"
#include "core/ntl_lock.hpp"
#include "core/sizes.hpp"

namespace mpeval {
namespace {

/// r up to 2^64, on the vector kernels.
class WordIntegers final : public IntegersModulo {
 public:
  WordIntegers(const RingSpec& ring, Isa isa)
      : IntegersModulo(ring, isa), kernels_(kernels<WordKernels>(isa)), constants_{ring.characteristic[0], 0, 0} {
    if (constants_.value == 0) return;
    constants_.shift = std::countl_zero(constants_.value);
    constants_.reciprocal = static_cast<Word>(~__uint128_t{0} / (constants_.value << constants_.shift));
  }

  double multiply_seconds(double n) const override {
    const Costs& cost = costs(isa());
    const bool masks = (constants_.value & (constants_.value - 1)) == 0;
    return cost.call + n * word_product_seconds(isa(), bits(), masks);
  }

 private:
  void add_elements(Word* out, const Word* a, const Word* b, size_t n) const override {
    kernels_.add(constants_, out, a, b, n);
  }
  void subtract_elements(Word* out, const Word* a, const Word* b, size_t n) const override {
    kernels_.subtract(constants_, out, a, b, n);
  }
  void multiply_add_elements(Word* out, const Word* a, Operand b, Operand c, size_t n) const override {
    kernels_.multiply_add(constants_, out, a, b, c, n);
  }

  const WordKernels& kernels_;
  WordModulus constants_;
};

/// Any larger r, on GMP's limb arithmetic.
class LongIntegers final : public IntegersModulo {
 public:
  static_assert(sizeof(mp_limb_t) == sizeof(Word) && GMP_NAIL_BITS == 0);

  LongIntegers(const RingSpec& ring, Isa isa) : IntegersModulo(ring, isa), wraps_(modulus().size() > width()) {}

  double multiply_seconds(double n) const override {
    const Costs& cost = costs(isa());
    return cost.call + n * cost.long_product * width() * (width() + 8);
  }

 private:
  static mp_limb_t* limbs(Word* words) { return reinterpret_cast<mp_limb_t*>(words); }
  static const mp_limb_t* limbs(const Word* words) { return reinterpret_cast<const mp_limb_t*>(words); }

  void add_elements(Word* out, const Word* a, const Word* b, size_t n) const override {
    const size_t w = width();
    const mp_limb_t* r = limbs(modulus().data());
    for (size_t i = 0; i < n * w; i += w) {
      mp_limb_t* sum = limbs(out + i);
      if (mpn_add_n(sum, limbs(a + i), limbs(b + i), w) != 0 || mpn_cmp(sum, r, w) >= 0) mpn_sub_n(sum, sum, r, w);
    }
  }

  void subtract_elements(Word* out, const Word* a, const Word* b, size_t n) const override {
    const size_t w = width();
    for (size_t i = 0; i < n * w; i += w) {
      mp_limb_t* rest = limbs(out + i);
      if (mpn_sub_n(rest, limbs(a + i), limbs(b + i), w) != 0) mpn_add_n(rest, rest, limbs(modulus().data()), w);
    }
  }

  void multiply_add_elements(Word* out, const Word* a, Operand b, Operand c, size_t n) const override {
    multiply_add_in_runs(out, a, b, c, n, [this](auto... run) { multiply_add_run(run...); });
  }

  void multiply_add_run(Word* out, const Word* a, Operand b, Operand c, size_t n) const {
    const size_t w = width();
    thread_local std::vector<mp_limb_t> scratch;
    scratch.resize(3 * w + 1);
    mp_limb_t* product = scratch.data();
    for (size_t i = 0; i < n * w; i += w) {
      mpn_mul_n(product, limbs(a + i), limbs(b.data + i * b.step), w);
      mpn_add(product, product, 2 * w, limbs(c.data + i * c.step), w);
      if (wraps_) {
        std::copy_n(product, w, out + i);
      } else {
        mpn_tdiv_qr(product + 2 * w, limbs(out + i), 0, product, 2 * w, limbs(modulus().data()), w);
      }
    }
  }

  /// Whether r is 2^(64 width()), whose low words are zero.
  bool wraps_;
};

}  // namespace

IntegersModulo::IntegersModulo(const RingSpec& ring, Isa isa)
    : Arithmetic(ring.width(), ring.characteristic.size() == 1 ? ring.characteristic[0] : too_many, ring.is_field, isa),
      modulus_(ring.characteristic),
      bits_(ring.digit_bits()) {}

bool IntegersModulo::invert(Word* out, const Word* a) const {
  ++operation_count;
  checkpoint(term_work * width() * width());
  const NtlLock lock;
  NTL::ZZ inverse;
  if (NTL::InvModStatus(inverse, to_integer({a, width()}), to_integer(modulus_)) != 0) return false;
  to_words({out, width()}, inverse);
  return true;
}

void IntegersModulo::element_at(Word* out, std::uint64_t index) const {
  fill(out, zero(), 1);
  out[0] = index;
}

std::uint64_t IntegersModulo::index_of(const Word* a) const {
  return std::equal(a + 1, a + width(), zero()) ? a[0] : too_many;
}

SharedArithmetic modular_arithmetic(const std::vector<Word>& modulus, bool is_prime, Isa isa) {
  const RingSpec ring{modulus, {}, {}, is_prime};
  if (ring.width() == 1) return std::make_shared<WordIntegers>(ring, isa);
  return std::make_shared<LongIntegers>(ring, isa);
}

}  // namespace mpeval
