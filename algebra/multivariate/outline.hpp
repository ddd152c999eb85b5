#pragma once

#include <memory>
#include <vector>

#include "core/support.hpp"

// Predicts the size of Horner's rule and of baby and giant steps from degrees alone, without a walk over the terms.
namespace mpeval {

using Supports = std::vector<std::shared_ptr<const Support>>;

/// Whether all are the same box or trimmed box.
bool are_one_box(const Supports& supports);

/// The degrees and sizes of one or more supports.
struct Outline {
  /// Those predicted for a substitution may pass max_exponent, and saturate.
  std::vector<std::uint64_t> degrees;
  std::uint64_t total_degree = 0;
  double polynomials = 0;
  /// Of all the polynomials.
  double terms = 0;
  /// As are_one_box(). That is dense, though dense_terms() counts more under both kinds of bound.
  bool is_one_box = false;

  static Outline of(const Supports& supports);

  /// The monomials within the degrees, for all the polynomials.
  double dense_terms() const;
  bool is_dense() const;
  /// Whether each polynomial fills the box of the degrees.
  bool are_boxes() const { return terms >= polynomials * box_size(degrees); }
  /// What reading a term's powers adds to the time of placing it, in units of Costs::prepared_term.
  double reading_per_term() const;
  /// The products per term of Horner's rule: about 1 if dense, and up to one per digit of the exponents if sparse.
  double products_per_term() const;
  /// The powers that it tabulates.
  double tabulated_powers() const;
};

/// Cuts a monomial in two: the *giant* has the variables before `variable`, and its largest power of that one whose
/// exponent is a multiple of `chunk`. The *baby* is the rest.
struct Split {
  size_t variable = 0;
  std::uint64_t chunk = 1;
};

/// The time of each piece of baby and giant steps.
struct StepCosts {
  /// A product for a baby, and one for a giant.
  double baby_product;
  double giant_product;
  /// What the matrix product spends on each column, row and cell.
  double column;
  double row;
  double cell;
};

struct StepEstimate {
  Split split;
  double columns = 0;
  double rows = 0;
  double cells = 0;
  double seconds = 0;
  /// A bound, where `cells` is typical.
  double most_cells = cells;
};

StepEstimate cheapest_split(const Outline& outline, const StepCosts& costs);

}  // namespace mpeval
