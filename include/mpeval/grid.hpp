#pragma once

#include "mpeval/points.hpp"
#include "mpeval/polynomial.hpp"
#include "mpeval/values.hpp"

namespace mpeval {

/// The product of a list of nodes per variable, or a part of it. The points are never stored.
///
/// A point's *index* has the number of its node, from 0, in each variable. Points come in the lexicographic order of
/// their indices, last variable fastest, except after restricted(). Nodes may repeat.
class Grid {
 public:
  /// Reads a line of nodes per variable, with or without labels such as "x:". Labelled lines are put in the order of
  /// options.variables, if there are any.
  static Grid parse(const Ring& ring, std::string_view text, const ReadOptions& options = {});
  /// As parse(), or from .npy with a row per variable; "-" is standard input.
  static Grid read(const Ring& ring, const std::filesystem::path& file, const ReadOptions& options = {});
  /// A node is a packed integer of `words` words, least significant first.
  static Grid from_arrays(const Ring& ring, const std::vector<std::vector<std::uint64_t>>& nodes,
                          std::size_t words = 1);
  /// Each variable takes the whole ring, in packed order. The grid may be of any size until it is used.
  static Grid all(const Ring& ring, std::size_t variables);

  /// The same grid, with these names for its variables.
  Grid with_names(std::vector<std::string> names) const;
  /// Those of the points whose indices sum to at most the total degree.
  Grid trimmed(std::uint64_t total_degree) const;
  /// The points with these indices, a row of variables() numbers each, in the order given. They must be distinct and
  /// downward closed: lowering any number of an index gives another index.
  Grid restricted(std::span<const std::uint64_t> indices) const;

  const Ring& ring() const;
  std::size_t variables() const;
  /// The variables' names, or none.
  const std::vector<std::string>& names() const;
  /// The number of points, or 2^64 - 1 if it is beyond any memory.
  std::uint64_t size() const;
  Points points() const;

 private:
  friend struct Internals;
  struct Data;
  explicit Grid(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data_;
};

/// The value of each polynomial, of any degrees, at each point. Variables match by name if both have names, else by
/// position. "auto" chooses between yates and trimmed; another algorithm is given the list of points.
Values evaluate(const Polynomial& polynomial, const Grid& grid, const Options& options = {});

/// For each column of values, the one polynomial that takes them and whose exponents are indices of the grid.
/// Throws InputError unless there is a row per point and each variable's nodes differ by units.
/// Verifying evaluates the result. Fills `statistics` if that is given.
Polynomial interpolate(const Values& values, const Grid& grid, const Options& options = {},
                       Statistics* statistics = nullptr);

/// For each set, the sum of the values of its subsets. The sets are the points of a grid whose nodes are 0, 1.
/// This is evaluate(), for the polynomial that has the values as its coefficients.
Values zeta_transform(const Values& values, const Grid& sets, const Options& options = {});
/// The inverse, which is interpolate().
Values moebius_transform(const Values& values, const Grid& sets, const Options& options = {});

/// Over GF(2) and in place, takes a truth table to its algebraic normal form, or that back to the truth table.
/// Entry i is bit i % 64 of word i / 64, and the first variable is the highest bit of i. There must be just enough
/// words for 2^variables entries. Of the options, it uses `threads`.
void boolean_transform(std::span<std::uint64_t> bits, std::size_t variables, const Options& options = {});

/// Polynomials, and a grid in their variables.
struct GridProblem {
  Polynomial polynomial;
  Grid grid;
};

/// Reads two files as `mpeval grid` does: labels on the nodes declare the variables. Without a file of nodes, the grid
/// is Grid::all(). Only an msolve file needs no ring.
GridProblem read_grid_problem(const std::optional<Ring>& ring, const std::filesystem::path& polynomial_file,
                              const std::optional<std::filesystem::path>& nodes_file, const ReadOptions& options = {});

}  // namespace mpeval
