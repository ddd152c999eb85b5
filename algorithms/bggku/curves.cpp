#include "algorithms/bggku/curves.hpp"

#include <algorithm>
#include <bit>

#include "algebra/rings/primes.hpp"
#include "core/checkpoint.hpp"

namespace mpeval::bggku {
namespace {

/// The first coefficients of (1 + Z)^n modulo q, by squaring, since q may divide a binomial's denominator.
std::vector<Word> binomials(Word n, size_t terms, Word q) {
  std::vector<Word> series(terms);
  series[0] = 1;
  for (int bit = std::bit_width(n); bit-- > 0;) {
    for (size_t j = terms; j-- > 0;) {
      Word square = 0;
      for (size_t i = 0; i <= j; ++i) square = (square + series[i] * series[j - i]) % q;
      series[j] = square;
    }
    if ((n >> bit & 1) == 0) continue;
    for (size_t j = terms - 1; j > 0; --j) series[j] = (series[j] + series[j - 1]) % q;
  }
  return series;
}

}  // namespace

Curves::Curves(Word q, Word b, std::uint64_t total_degree)
    : q_(q),
      u_((q - 1) / b - 1),
      inverse_exponent_(inverse_mod(u_ + 1, q)),
      powers_(multiplicity(total_degree) * 2 * q),
      places_(q, b + 1) {
  const size_t terms = std::min(multiplicity(total_degree), u_ + 2);
  const std::vector<Word> binomial = binomials(u_ + 1, terms, q);
  for (Word x = 0; x < q; ++x) {
    checkpoint(term_work);
    Word power = power_mod(x, u_ + 2 - terms, q);
    for (size_t j = terms; j-- > 0; power = power * x % q) {
      powers_[j * 2 * q + x] = powers_[j * 2 * q + q + x] = binomial[j] * power % q;
    }
    const Word node = (powers_[x] + q - 1) % q;
    if (places_[node] <= b) continue;
    places_[node] = nodes_.size();
    nodes_.push_back(node);
  }
}

/// t^(u + 1) is a b-th root of unity.
Word Curves::scale(Word t) const { return power_mod(powers_[t], nodes_.size() - 2, q_); }

/// With m the multiplicity, the coefficient is the sum of the residues of R(y) y^(mq - 1 - u degree) / (y^q - y)^m.
/// At y = t + Z the denominator is (-Z)^m (1 - Z^(q - 1))^m, and at 0 there is no pole.
std::vector<Word> Curves::weights(std::uint64_t degree) const {
  const size_t m = multiplicity(degree);
  const Word period = q_ - 1;
  const Word exponent = m * q_ - 1 - u_ * degree;
  const std::vector<Word> binomial = binomials(exponent, m, q_);
  const Word lowest = (exponent - (m - 1) + (u_ + 1) * degree) % period;
  std::vector<Word> result(m * period);
  std::vector<Word> series(m);
  for (Word t = 1; t < q_; ++t) {
    checkpoint(term_work);
    Word power = power_mod(t, lowest, q_);
    if (m % 2 == 1) power = q_ - power;
    for (size_t j = m; j-- > 0; power = power * t % q_) series[j] = binomial[j] * power % q_;
    for (size_t division = 0; division < m; ++division) {
      for (size_t j = period; j < m; ++j) series[j] = (series[j] + series[j - period]) % q_;
    }
    for (size_t j = 0; j < m; ++j) result[j * period + t - 1] = series[m - 1 - j];
  }
  return result;
}

}  // namespace mpeval::bggku
