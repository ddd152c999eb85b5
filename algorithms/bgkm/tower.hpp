#pragma once

#include <string>
#include <vector>

#include "algebra/derivatives/derivative_table.hpp"
#include "core/algorithm.hpp"

namespace mpeval::bgkm {

/// Which of the algorithms to run.
struct Version {
  bool uses_derivatives = false;
  /// The fields between the ring and the grid's field.
  std::uint64_t depth = 0;
  /// Whether curves may have coefficients in a larger subfield than GF(p), which is our extension.
  bool allows_subfield = false;
  /// Whether the grid's field must be a proper subfield of the ring.
  bool stays_inside = false;
};

/// That of the catalog's entry with this name, if it is one of this paper's.
std::optional<Version> find_version(std::string_view name, const Settings& settings);

/// The sizes of a run, known before any work. Level i goes from field i, along curves, to field i + 1.
struct Tower {
  Word p = 2;
  /// Over GF(p). The first field is the ring, and the last is the grid's.
  std::vector<size_t> field_degrees;
  /// Of the subfield that has the curves' coefficients: 1 as published, or common_degree().
  size_t curve_degree = 1;
  /// The derivatives that each node gives.
  size_t multiplicity = 1;
  /// For each level, the nodes on a curve.
  std::vector<size_t> nodes;
  /// The variables that occur, and their degrees.
  std::vector<size_t> variables;
  std::vector<std::uint64_t> degrees;
  size_t polynomials = 1;
  /// Whether the least field and a Fourier transform are taken even where another way to the table is faster.
  bool is_as_published = true;
  /// The memory for the points of the fields between, and the derivatives there.
  double merging_bytes = 1e18;

  size_t levels() const { return nodes.size(); }
  /// Of the largest subfield that all the fields have.
  size_t common_degree() const;
  /// Each polynomial is split into so many over that subfield.
  size_t components() const { return field_degrees[0] / common_degree(); }
  /// The orders of the derivatives wanted in field i sum to less than this.
  size_t order_bound(size_t i) const { return i * (multiplicity - 1) + 1; }
  TableShape table_shape() const {
    return {degrees, order_bound(levels()), polynomials * components(), is_as_published};
  }
  /// A ring with the layout and the speed of field i, which is quicker to make.
  RingSpec stand_in(size_t i) const;
  /// Such as "GF(2^8)".
  std::string field_name(size_t degree) const;
  double grid_side() const;
  double table_cells() const;
  double table_bytes() const;
  /// The most that one point reads, saturating.
  std::uint64_t cells_per_point() const;
};

/// The towers that a version allows, by increasing grid, or why there is none.
struct Candidates {
  std::vector<Tower> towers;
  std::string refusal;
};

Candidates find_towers(const Version& version, const Shape& shape);

/// Builds the table and the levels of a tower that was chosen for these polynomials.
std::unique_ptr<Prepared> prepare(Tower tower, const Polynomials& polynomials, const Settings& settings);

}  // namespace mpeval::bgkm
