#include "algebra/rings/integers_modulo.hpp"

#include <NTL/ZZX.h>
#include <NTL/ZZ_pX.h>
#include <gmp.h>

#include <algorithm>
#include <bit>

#include "algebra/kernels/costs.hpp"
#include "algebra/rings/extension.hpp"
#include "algebra/rings/integers.hpp"
#include "core/checkpoint.hpp"
#include "core/ntl_lock.hpp"
#include "core/sizes.hpp"

namespace mpeval {
namespace {

/// r above 2^64, on GMP's limb arithmetic.
class LongIntegers final : public IntegersModulo {
 public:
  static_assert(sizeof(mp_limb_t) == sizeof(Word) && GMP_NAIL_BITS == 0);

  LongIntegers(const RingSpec& ring, Isa isa) : IntegersModulo(ring, isa), wraps_(modulus().size() > width()) {}

  double multiply_seconds(double n) const override {
    const Costs& cost = costs(isa());
    return cost.call + n * cost.long_product * long_product_steps(width());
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

NTL::ZZX lift(const std::vector<Word>& digits, size_t width) {
  NTL::ZZX polynomial;
  for (size_t i = 0; i * width < digits.size(); ++i)
    NTL::SetCoeff(polynomial, i, to_integer({&digits[i * width], width}));
  return polynomial;
}

/// Inverts a nonzero a modulo r and m.
bool invert_modulo(NTL::ZZX& inverse, const NTL::ZZX& a, const NTL::ZZX& m, const NTL::ZZ& r, bool r_is_prime) {
  const NTL::ZZ_pPush push(r);
  NTL::ZZ_pX reduced;
  if (r_is_prime) {
    if (NTL::InvModStatus(reduced, NTL::conv<NTL::ZZ_pX>(a), NTL::conv<NTL::ZZ_pX>(m)) != 0) return false;
  } else {
    // Euclid's algorithm may meet a zero divisor. Over Z, a s + m t is the resultant, a unit exactly if a is one.
    NTL::ZZ resultant = NTL::ConstTerm(a);
    NTL::ZZX s(1);
    NTL::ZZX t;
    if (NTL::deg(a) > 0) NTL::XGCD(resultant, s, t, a, m, 1);
    NTL::ZZ factor;
    if (NTL::InvModStatus(factor, resultant % r, r) != 0) return false;
    reduced = NTL::conv<NTL::ZZ_pX>(s * factor);
  }
  inverse = NTL::conv<NTL::ZZX>(reduced);
  return true;
}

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

bool IntegersModulo::invert_in(const Extension& extension, Word* out, const Word* a) const {
  std::vector<Word> digits(extension.minus_tail().size());
  extension.to_planes(digits.data(), a, 1);
  const NtlLock lock;
  const NTL::ZZX m = NTL::ZZX(NTL::INIT_MONO, extension.degree()) - lift(extension.minus_tail(), width());
  NTL::ZZX inverse;
  if (!invert_modulo(inverse, lift(digits, width()), m, to_integer(modulus_), is_field())) return false;
  for (size_t i = 0; i < extension.degree(); ++i) to_words({&digits[i * width()], width()}, NTL::coeff(inverse, i));
  extension.from_planes(out, digits.data(), 1);
  return true;
}

void IntegersModulo::element_at(Word* out, std::uint64_t index) const {
  fill(out, zero(), 1);
  out[0] = index;
}

std::uint64_t IntegersModulo::index_of(const Word* a) const {
  return std::equal(a + 1, a + width(), zero()) ? a[0] : too_many;
}

WordIntegers::WordIntegers(const RingSpec& ring, Isa isa)
    : IntegersModulo(ring, isa), kernels_(kernels<WordKernels>(isa)), constants_{ring.characteristic[0], 0, 0} {
  if (constants_.value == 0) return;
  constants_.shift = std::countl_zero(constants_.value);
  constants_.reciprocal = static_cast<Word>(~__uint128_t{0} / (constants_.value << constants_.shift));
}

double WordIntegers::multiply_seconds(double n) const {
  const bool masks = (constants_.value & (constants_.value - 1)) == 0;
  return costs(isa()).call + n * word_product_seconds(isa(), bits(), masks);
}

SharedArithmetic modular_arithmetic(const std::vector<Word>& modulus, bool is_prime, Isa isa) {
  const RingSpec ring{modulus, {}, {}, is_prime};
  if (ring.width() == 1) return std::make_shared<WordIntegers>(ring, isa);
  return std::make_shared<LongIntegers>(ring, isa);
}

}  // namespace mpeval
