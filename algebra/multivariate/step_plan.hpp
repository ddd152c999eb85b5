#pragma once

#include "algebra/matrices/placement.hpp"
#include "algebra/multivariate/horner_program.hpp"
#include "algebra/multivariate/outline.hpp"

namespace mpeval {

/// Polynomials arranged for baby and giant steps, in any ring: tabulate the babies, multiply the table by the matrix
/// of coefficients, which has a row per polynomial and giant, and join each polynomial's rows by Horner's rule.
struct StepPlan {
  /// One polynomial's giant steps. Its coefficient i is row rows[i] of the product.
  struct Giants {
    HornerProgram program;
    std::vector<std::uint32_t> rows;
  };

  /// The babies, and the powers that the giant steps multiply by. The matrix has a column per slot.
  MonomialProgram table;
  Pattern pattern;
  /// The cell of each term, polynomial after polynomial.
  LargeVector<size_t> term_cells;
  std::vector<Giants> giants;
  /// The most accumulators that any giant steps need.
  size_t depth = 1;

  /// The slots of `known` keep their numbers.
  StepPlan(const Supports& supports, Split split, MonomialProgram known = {});
};

}  // namespace mpeval
