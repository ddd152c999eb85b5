#include "algebra/rings/extension.hpp"

#include "core/assert.hpp"
#include "core/sizes.hpp"

namespace mpeval {
namespace {

std::uint64_t saturating_power(std::uint64_t base, size_t exponent) {
  std::uint64_t power = 1;
  for (size_t i = 0; i < exponent; ++i) power = saturating_multiply(power, base);
  return power;
}

}  // namespace

Extension::Extension(const SharedArithmetic& base, const std::vector<Word>& tail, size_t width, bool is_field)
    : Arithmetic(width, saturating_power(base->size(), tail.size() / base->width()), is_field, base->isa()),
      base_(base),
      minus_tail_(tail.size()) {
  MPEVAL_ASSERT(!tail.empty() && tail.size() % base->width() == 0);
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
  return !is_zero(a) && base_->invert_in(*this, out, a);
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
