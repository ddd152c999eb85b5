#include "algorithms/amortized/popov.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "algebra/matrices/placement.hpp"
#include "algebra/rings/matrix.hpp"
#include "algebra/univariate/axis_map.hpp"
#include "algorithms/amortized/balance.hpp"
#include "core/sizes.hpp"

namespace mpeval {
namespace {

/// Up to so many columns, uneven degrees cost only a bounded factor, and are not balanced.
constexpr size_t few_columns = 32;
/// More blocks make the matrices larger, and fewer make them longer.
constexpr size_t columns_per_block = 8;

/// A weak Popov basis that holds all its columns.
KernelBasis balanced_kernel(const SharedArithmetic& field, const KernelProblem& problem, const KernelOptions& options) {
  const size_t width = field->width();
  const size_t columns = problem.shifts.size();
  const size_t blocks = options.blocks != 0 || columns <= few_columns ? options.blocks : columns / columns_per_block;
  KernelProblem balanced = blocks == 0 ? problem : balance(field, problem, options.most_degree, blocks);
  const size_t added = balanced.shifts.size() - columns;
  const KernelBasis found = weak_popov_kernel(field, std::move(balanced), options);

  KernelBasis basis{PolynomialMatrix::zero(found.pivots.size(), columns, found.matrix.length, width),
                    found.degrees,
                    {},
                    std::vector<size_t>(columns)};
  std::iota(basis.columns.begin(), basis.columns.end(), 0);
  std::vector<size_t> places;
  for (const size_t column : found.columns) places.push_back(column < added ? columns : column - added);
  place_columns(basis.matrix, found.matrix, places, width);
  for (size_t row = 0; row < found.pivots.size(); ++row) {
    basis.pivots.push_back(found.pivots[row] - added);
    if (!found.has_implied_pivot(row)) continue;
    field->fill(&basis.matrix.words[basis.matrix.position(0, row, basis.pivots.back()) * width], field->one(), 1);
  }
  return basis;
}

/// Whether no entry's degree passes its column's bound.
bool is_within(const Arithmetic& field, const PolynomialMatrix& matrix, const std::vector<std::uint64_t>& bounds) {
  for (size_t column = 0; column < matrix.columns; ++column) {
    for (size_t k = bounds[column] + 1; k < matrix.length; ++k) {
      for (size_t row = 0; row < matrix.rows; ++row) {
        if (!field.is_zero(&matrix.words[matrix.position(k, row, column) * field.width()])) return false;
      }
    }
  }
  return true;
}

/// The inverse of the matrix of the coefficients at the pivots' columns and bounds, by Gauss and Jordan.
ElementList inverse_of_leading(const Arithmetic& field, const PolynomialMatrix& matrix,
                               const std::vector<size_t>& pivots, const std::vector<std::uint64_t>& bounds) {
  const size_t width = field.width();
  const size_t n = matrix.rows;
  std::vector<ElementList> rows(n, ElementList(2 * n * width));
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j < n; ++j) {
      std::copy_n(&matrix.words[matrix.position(bounds[pivots[j]], i, pivots[j]) * width], width, &rows[i][j * width]);
    }
    field.fill(&rows[i][(n + i) * width], field.one(), 1);
  }
  ElementList factor(width);
  for (size_t j = 0; j < n; ++j) {
    const auto is_nonzero = [&](const ElementList& row) { return !field.is_zero(&row[j * width]); };
    std::swap(rows[j], *std::find_if(rows.begin() + j, rows.end(), is_nonzero));
    field.invert(factor.data(), &rows[j][j * width]);
    field.scale(rows[j].data(), rows[j].data(), factor.data(), 2 * n);
    for (size_t i = 0; i < n; ++i) {
      if (i == j || !is_nonzero(rows[i])) continue;
      field.negate(factor.data(), &rows[i][j * width], 1);
      field.multiply_add(rows[i].data(), rows[j].data(), single(factor.data()), each(rows[i].data()), 2 * n);
    }
  }
  ElementList inverse;
  for (const ElementList& row : rows) inverse.insert(inverse.end(), row.begin() + n * width, row.end());
  return inverse;
}

/// Replaces the matrix by a constant square one times it.
void combine_rows(const Arithmetic& field, PolynomialMatrix& matrix, const ElementList& cells) {
  const auto left = field.matrix(dense_pattern(matrix.rows, matrix.rows), cells.data());
  const size_t layer = matrix.words.size() / matrix.length;
  ElementList product(matrix.words.size());
  Buffer<std::uint8_t> scratch;
  for (size_t word = 0; word < product.size(); word += layer) {
    left->multiply(&product[word], &matrix.words[word], matrix.columns, scratch);
  }
  matrix.words = std::move(product);
}

}  // namespace

/// Any weak Popov basis shows the pivots' degrees. The vectors whose entries keep within those are the constant
/// combinations of the Popov rows, as in Jeannerod, Neiger, Schost and Villard's algorithm for interpolation bases.
KernelBasis shifted_popov_kernel(const SharedArithmetic& field, KernelProblem problem, const KernelOptions& options) {
  const size_t columns = problem.shifts.size();
  KernelOptions own = options;
  own.most_degree =
      std::min(options.most_degree, std::ranges::max(problem.shifts) + problem.nodes.size() / field->width());
  if (std::ranges::min(problem.shifts) > own.most_degree) return {{0, columns, 1, {}}, {}, {}, {}};
  KernelBasis basis = balanced_kernel(field, problem, own);
  if (basis.pivots.size() > 1) {
    std::vector<std::uint64_t> bounds(columns);
    for (size_t j = 0; j < columns; ++j) bounds[j] = own.most_degree - std::min(problem.shifts[j], own.most_degree);
    for (size_t i = 0; i < basis.pivots.size(); ++i) {
      bounds[basis.pivots[i]] = basis.degrees[i] - problem.shifts[basis.pivots[i]];
    }
    if (!is_within(*field, basis.matrix, bounds)) {
      for (size_t i = 0; i < basis.pivots.size(); ++i) {
        problem.shifts[basis.pivots[i]] += own.most_degree - basis.degrees[i];
      }
      basis.matrix = balanced_kernel(field, problem, own).matrix;
    }
    combine_rows(*field, basis.matrix, inverse_of_leading(*field, basis.matrix, basis.pivots, bounds));
  }
  basis.matrix.trim();
  return basis;
}

}  // namespace mpeval
