#include "algorithms/nusken-ziegler-paper/strassen.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "algebra/matrices/placement.hpp"
#include "algebra/rings/matrix.hpp"
#include "core/phases.hpp"

namespace mpeval::nusken_ziegler_paper {
namespace {

/// Upper left, upper right, lower left and lower right, all of one size.
using Quarters = std::array<DenseMatrix, 4>;

DenseMatrix zero_matrix(size_t rows, size_t columns, size_t width) {
  return {rows, columns, ElementList(rows * columns * width)};
}

/// Calls visit(quarter, its first cell in the whole, its rows, its columns), without the padding.
template <class Visit>
void for_each_quarter(const DenseMatrix& whole, Visit visit) {
  const size_t top = ceil_divide(whole.rows, 2);
  const size_t left = ceil_divide(whole.columns, 2);
  visit(0, 0, top, left);
  visit(1, left, top, whole.columns - left);
  visit(2, top * whole.columns, whole.rows - top, left);
  visit(3, top * whole.columns + left, whole.rows - top, whole.columns - left);
}

Quarters split(const DenseMatrix& whole, size_t width) {
  Quarters parts;
  parts.fill(zero_matrix(ceil_divide(whole.rows, 2), ceil_divide(whole.columns, 2), width));
  for_each_quarter(whole, [&](size_t i, size_t first, size_t rows, size_t columns) {
    copy_rows(parts[i].cells.data(), parts[i].columns * width, &whole.cells[first * width], whole.columns * width, rows,
              columns * width);
  });
  return parts;
}

void join(DenseMatrix& whole, const Quarters& parts, size_t width) {
  for_each_quarter(whole, [&](size_t i, size_t first, size_t rows, size_t columns) {
    copy_rows(&whole.cells[first * width], whole.columns * width, parts[i].cells.data(), parts[i].columns * width, rows,
              columns * width);
  });
}

}  // namespace

size_t strassen_levels(std::uint64_t wanted, size_t rows, size_t inner, size_t columns) {
  return std::min<std::uint64_t>(wanted, std::bit_width(std::max<size_t>(std::min({rows, inner, columns}), 1) - 1));
}

DenseMatrix strassen_product(const Arithmetic& ring, const DenseMatrix& a, const DenseMatrix& b, size_t levels) {
  MPEVAL_ASSERT(a.columns == b.rows && levels == strassen_levels(levels, a.rows, b.rows, b.columns));
  DenseMatrix c = zero_matrix(a.rows, b.columns, ring.width());
  if (levels == 0) {
    const Phase phase("products");
    Buffer<std::uint8_t> scratch;
    const auto left = ring.matrix(dense_pattern(a.rows, a.columns), a.cells.data());
    left->multiply(c.cells.data(), b.cells.data(), b.columns, scratch);
    return c;
  }

  const Phase phase("sums");
  const auto plus = [&](DenseMatrix x, const DenseMatrix& y) {
    ring.add(x.cells.data(), x.cells.data(), y.cells.data(), x.rows * x.columns);
    return x;
  };
  const auto minus = [&](DenseMatrix x, const DenseMatrix& y) {
    ring.subtract(x.cells.data(), x.cells.data(), y.cells.data(), x.rows * x.columns);
    return x;
  };
  const auto times = [&](const auto& x, const auto& y) { return strassen_product(ring, x, y, levels - 1); };
  const auto [a11, a12, a21, a22] = split(a, ring.width());
  const auto [b11, b12, b21, b22] = split(b, ring.width());
  const DenseMatrix m1 = times(plus(a11, a22), plus(b11, b22));
  const DenseMatrix m2 = times(plus(a21, a22), b11);
  const DenseMatrix m3 = times(a11, minus(b12, b22));
  const DenseMatrix m4 = times(a22, minus(b21, b11));
  const DenseMatrix m5 = times(plus(a11, a12), b22);
  const DenseMatrix m6 = times(minus(a21, a11), plus(b11, b12));
  const DenseMatrix m7 = times(minus(a12, a22), plus(b21, b22));
  join(c, {plus(minus(plus(m1, m4), m5), m7), plus(m3, m5), plus(m2, m4), plus(plus(minus(m1, m2), m3), m6)},
       ring.width());
  return c;
}

}  // namespace mpeval::nusken_ziegler_paper
