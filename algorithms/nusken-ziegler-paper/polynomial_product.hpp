#pragma once

#include "algebra/univariate/polynomial.hpp"
#include "algorithms/nusken-ziegler-paper/sizes.hpp"

namespace mpeval::nusken_ziegler_paper {

using Column = std::vector<UnivariatePolynomial>;
using PolynomialMatrix = std::vector<Column>;

/// Whether products of so many coefficients are found from their values at roots of unity.
bool has_fourier_nodes(const Arithmetic& field, size_t length);

/// Z V, by Nüsken and Ziegler's Lemma 10 (i) and (ii). The entries are evaluated, the matrices of values are multiplied
/// at each node, and the results are interpolated. The field must have sizes.product_length() elements.
PolynomialMatrix multiply_matrices(const SharedArithmetic& field, PolynomialMatrix z, PolynomialMatrix v,
                                   const Sizes& sizes, unsigned threads);

}  // namespace mpeval::nusken_ziegler_paper
