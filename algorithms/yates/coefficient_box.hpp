#pragma once

#include <utility>

#include "algebra/multivariate/outline.hpp"
#include "algebra/rings/arithmetic.hpp"
#include "core/polynomials.hpp"

namespace mpeval::yates {

/// Whether all are the same whole box, whose coefficients then need no gathering.
bool is_dense(const Supports& supports);

/// Polynomials as one array, with an axis per variable and a last one that counts them. An axis has only the exponents
/// that occur, unless the gaps between them are cheap to fill. Over a field of q elements, x^q counts as x.
class CoefficientBox {
 public:
  /// `last_nodes` is one less than each variable's number of nodes. The ring and polynomials must outlive the box.
  CoefficientBox(const Arithmetic& ring, const Polynomials& polynomials, const std::vector<std::uint64_t>& last_nodes);

  /// Increasing, and at least one.
  const std::vector<std::uint64_t>& exponents(size_t variable) const { return exponents_[variable]; }
  /// The number of exponents of each variable.
  std::vector<double> lengths() const;
  /// The array, if a polynomial is already stored so.
  const ElementArray* stored() const;
  ElementArray gather() const;

 private:
  std::uint64_t reduced(std::uint64_t exponent) const;
  void find_exponents(const std::vector<std::uint64_t>& last_nodes);

  const Arithmetic& ring_;
  const Polynomials& polynomials_;
  /// Whether all the polynomials are stored on one box.
  bool is_dense_;
  std::vector<std::vector<std::uint64_t>> exponents_;
};

/// Two lists of polynomials whose sums are the given ones, with half the terms each.
std::pair<Polynomials, Polynomials> halve(const Polynomials& polynomials);

}  // namespace mpeval::yates
