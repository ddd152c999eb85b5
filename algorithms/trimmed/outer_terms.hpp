#pragma once

#include "algebra/grids/index_set.hpp"
#include "algebra/univariate/axis_map.hpp"
#include "core/algorithm.hpp"

// Terms whose monomials are not among the grid's indices. In the Newton basis they have some terms within the set,
// and the others vanish at all its points.
namespace mpeval::trimmed {

struct OuterTerms {
  MonomialList monomials;
  ElementList coefficients;
};

struct SeparatedTerms {
  /// The coefficients of the indices, with a column per polynomial.
  Table table;
  /// The other nonzero terms of each polynomial.
  std::vector<OuterTerms> outer_terms;
};

SeparatedTerms separate_terms(const Polynomials& polynomials, const IndexSet& indices);

/// Adds the terms to a table of Newton coefficients.
void add_in_newton_basis(const SharedArithmetic& ring, const std::vector<OuterTerms>& outer_terms, const GridSpec& grid,
                         const IndexSet& indices, Table& table);

}  // namespace mpeval::trimmed
