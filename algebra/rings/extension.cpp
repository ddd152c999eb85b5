#include "algebra/rings/extension.hpp"

#include <NTL/ZZX.h>
#include <NTL/ZZ_pX.h>

#include "algebra/rings/integers.hpp"
#include "algebra/rings/integers_modulo.hpp"
#include "core/ntl_lock.hpp"
#include "core/sizes.hpp"

namespace mpeval {
namespace {

std::uint64_t saturating_power(std::uint64_t base, size_t exponent) {
  std::uint64_t power = 1;
  for (size_t i = 0; i < exponent; ++i) power = saturating_multiply(power, base);
  return power;
}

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

Extension::Extension(const SharedArithmetic& base, const std::vector<Word>& tail, size_t width, bool is_field)
    : Arithmetic(width, saturating_power(base->size(), tail.size() / base->width()), is_field, base->isa()),
      base_(base),
      minus_tail_(tail.size()) {
  const CountedAs set_up(0);
  base->negate(minus_tail_.data(), tail.data(), degree());
  for (size_t i = 0; i < degree(); ++i) {
    if (!base->is_zero(&tail[i * base->width()])) tail_terms_.push_back(i);
  }
}

void Extension::reduce_planes(Word* out, Word* planes, size_t n) const {
  const size_t plane = n * base_->width();
  for (size_t excess = degree() - 1; excess-- > 0;) {
    for (const size_t i : tail_terms_) {
      Word* target = planes + (excess + i) * plane;
      base_->multiply_add(target, planes + (excess + degree()) * plane, single(&minus_tail_[i * base_->width()]),
                          each(target), n);
    }
  }
  from_planes(out, planes, n);
}

bool Extension::invert(Word* out, const Word* a) const {
  const CountedAs counted(1);
  if (is_zero(a)) return false;
  const auto* integers = dynamic_cast<const IntegersModulo*>(base_.get());
  if (integers == nullptr) {
    power(out, a, size() - 2);
    return true;
  }
  const size_t digit_width = base_->width();
  std::vector<Word> digits(minus_tail_.size());
  to_planes(digits.data(), a, 1);
  const NtlLock lock;
  const NTL::ZZX m = NTL::ZZX(NTL::INIT_MONO, degree()) - lift(minus_tail_, digit_width);
  NTL::ZZX inverse;
  if (!invert_modulo(inverse, lift(digits, digit_width), m, to_integer(integers->modulus()), base_->is_field())) {
    return false;
  }
  for (size_t i = 0; i < degree(); ++i) to_words({&digits[i * digit_width], digit_width}, NTL::coeff(inverse, i));
  from_planes(out, digits.data(), 1);
  return true;
}

void Extension::element_at(Word* out, std::uint64_t index) const {
  std::vector<Word> digits(minus_tail_.size());
  for (size_t i = 0; index != 0; ++i, index /= base_->size()) {
    base_->element_at(&digits[i * base_->width()], index % base_->size());
  }
  from_planes(out, digits.data(), 1);
}

std::uint64_t Extension::index_of(const Word* a) const {
  std::vector<Word> digits(minus_tail_.size());
  to_planes(digits.data(), a, 1);
  std::uint64_t index = 0;
  for (size_t i = degree(); i-- > 0;) {
    index = saturating_add(saturating_multiply(index, base_->size()), base_->index_of(&digits[i * base_->width()]));
  }
  return index;
}

}  // namespace mpeval
