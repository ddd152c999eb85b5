#pragma once

#include <cstdint>
#include <vector>

#include "mpeval/evaluate.hpp"

// Two uses of multivariate evaluation for one variable, after Bhargava, Ghosh, Kumar and Mohapatra. Both need a field
// of small characteristic, and take the algorithm "auto" as "bgkm-curves".
namespace mpeval {

/// Holds polynomials in one variable so that a value is a fixed combination of few cells, which depend only on the
/// point. Copies share the table, and any number of threads may call it.
class UnivariateTable {
 public:
  /// Reads the exponents as `digits` digits, from 1 to 64, each the exponent of one variable. More digits mean more
  /// cells stored and fewer read. The algorithm must be one of the "bgkm-" ones.
  UnivariateTable(const Polynomial& polynomial, std::size_t digits, const Options& options = {});

  /// As evaluate(), for points with one coordinate.
  Values operator()(const Points& points) const;

  std::uint64_t cells_stored() const { return cells_stored_; }
  /// The most for one point.
  std::uint64_t cells_read() const { return cells_read_; }

 private:
  Options options_;
  std::size_t digits_;
  std::uint64_t base_;
  Evaluator evaluator_;
  std::uint64_t cells_stored_ = 0;
  std::uint64_t cells_read_ = 0;
};

/// V = A B, where V has a row 1, x, x^2, ... for each generator x, A has few entries in each row, and B is a Kronecker
/// power of a small matrix that does not depend on the generators.
struct VandermondeFactors {
  /// The small matrix: a row 1, s, s^2, ... for each element s of a subfield.
  Values block;
  /// Row i of A has its nonzero entries in `columns`, which increase, from row_starts[i] to before row_starts[i + 1].
  std::vector<std::size_t> row_starts;
  std::vector<std::uint64_t> columns;
  /// Those entries, a row each.
  Values entries;
};

/// Factors the Vandermonde matrix with base^power columns, so that `block` has `base` columns and B is its Kronecker
/// power with `power` factors. The generators have one coordinate and may repeat. The algorithm is "bgkm-curves" or
/// "bgkm-paper-curves". Throws LimitError if no proper subfield has the nodes that it needs.
VandermondeFactors factor_vandermonde(const Points& generators, std::uint64_t base, std::size_t power,
                                      const Options& options = {});

}  // namespace mpeval
