#pragma once

#include <vector>

#include "core/word.hpp"

namespace mpeval::bggku {

/// The Kakeya set of Theorem 4.7 in a prime field of q < 2^31 elements, for a divisor b of q - 1.
///
/// With u = (q - 1) / b - 1, a coordinate a has the curve G(y) = (y + a / (u + 1))^(u + 1) - y^(u + 1), which is
/// a y^u plus lower terms. For t != 0, G(t) / t^(u + 1) is one of b + 1 nodes: a b-th root of unity or 0, less 1.
class Curves {
 public:
  /// For homogeneous polynomials of degrees up to `total_degree`.
  Curves(Word q, Word b, std::uint64_t total_degree);

  const std::vector<Word>& nodes() const { return nodes_; }
  /// With u = 0 a curve is the point itself, and the nodes are the whole field.
  bool are_points() const { return u_ == 0; }
  /// The terms of f(G(t + Z)) at each t != 0 that determine f(G(y)), for f of that degree.
  size_t multiplicity(std::uint64_t degree) const { return u_ * degree / (q_ - 1) + 1; }

  /// a / (u + 1).
  Word shift(Word a) const { return a * inverse_exponent_ % q_; }
  /// Entry x, for x < 2q, is the coefficient of Z^j in (x + Z)^(u + 1). There is a row for each j below the largest
  /// multiplicity.
  const Word* powers(size_t j) const { return &powers_[j * 2 * q_]; }
  /// t^-(u + 1).
  Word scale(Word t) const;
  /// The place of a node among nodes(), or nodes().size() for any other element.
  size_t place(Word element) const { return places_[element]; }

  /// Hermite interpolation, for the coefficient of y^(u degree) alone. Entry j (q - 1) + t - 1 multiplies the
  /// coefficient of Z^j in R(t + Z) / t^((u + 1) degree), where R has no higher degree than that.
  std::vector<Word> weights(std::uint64_t degree) const;

 private:
  Word q_;
  Word u_;
  Word inverse_exponent_;
  std::vector<Word> powers_;
  std::vector<Word> nodes_;
  std::vector<std::uint32_t> places_;
};

}  // namespace mpeval::bggku
