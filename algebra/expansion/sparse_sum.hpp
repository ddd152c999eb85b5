#pragma once

#include <vector>

#include "algebra/rings/element_codec.hpp"
#include "core/monomial.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {

/// A polynomial under construction: distinct monomials, each with a coefficient that may be zero.
class SparseSum {
 public:
  explicit SparseSum(const ElementCodec& codec) : codec_(&codec) {}

  size_t size() const { return index_.size(); }
  Monomial monomial(size_t term) const { return index_.monomials()[term]; }
  const Word* coefficient(size_t term) const { return coefficients_.data() + term * codec_->width(); }
  const MonomialList& monomials() const { return index_.monomials(); }

  void add(Monomial monomial, const Word* coefficient) {
    const size_t width = codec_->width();
    const size_t at = index_.insert(monomial) * width;
    if (at == coefficients_.size()) {
      coefficients_.insert(coefficients_.end(), coefficient, coefficient + width);
    } else {
      codec_->arithmetic().add(&coefficients_[at], &coefficients_[at], coefficient, 1);
    }
  }

 private:
  const ElementCodec* codec_;
  MonomialIndex index_;
  std::vector<Word> coefficients_;
};

/// A limit of this folder's, to which a reader adds the place in its text.
class ExpansionLimit : public LimitError {
 public:
  using LimitError::LimitError;
};

[[noreturn]] inline void refuse_exponent() { throw ExpansionLimit("an exponent is above the limit of 2^63"); }

inline std::uint64_t add_exponents(std::uint64_t a, std::uint64_t b) {
  if (a > max_exponent - b) refuse_exponent();
  return a + b;
}

inline void multiply_monomials(std::vector<Power>& out, Monomial a, Monomial b) {
  out.clear();
  size_t j = 0;
  for (Power power : a) {
    for (; j < b.size() && b[j].variable < power.variable; ++j) out.push_back(b[j]);
    if (j < b.size() && b[j].variable == power.variable) {
      power.exponent = add_exponents(power.exponent, b[j++].exponent);
    }
    out.push_back(power);
  }
  out.insert(out.end(), b.begin() + j, b.end());
}

}  // namespace mpeval
