#include "algorithms/nusken-ziegler-paper/polynomial_product.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "algebra/univariate/nodes.hpp"
#include "algebra/univariate/vandermonde.hpp"
#include "algorithms/nusken-ziegler-paper/strassen.hpp"
#include "core/phases.hpp"
#include "system/parallel.hpp"

namespace mpeval::nusken_ziegler_paper {
namespace {

/// A list for each column, which has all its entries at the first node, then all at the second, and so on.
using NodeValues = std::vector<ElementList>;

ElementList roots_of_unity(const Arithmetic& field, size_t order) {
  ElementList root(field.width());
  ElementList half_turn(field.width());
  for (std::uint64_t index = 2;; ++index) {
    field.element_at(root.data(), index);
    field.power(root.data(), root.data(), (field.size() - 1) / order);
    field.power(half_turn.data(), root.data(), order / 2);
    if (!field.is_one(half_turn.data())) return geometric_sequence(field, field.one(), root.data(), order);
  }
}

/// The map on `fibres` fibres, for one thread.
auto start_map(const AxisMap& map, size_t fibres, size_t width) {
  return [apply = map.start ? map.start() : nullptr, fibres, words = map.outputs * fibres * width](ElementList in) {
    if (!apply) return in;
    ElementList out(words);
    apply(out.data(), in.data(), fibres);
    return out;
  };
}

/// Each column becomes `pieces` columns, whose entries have as many coefficients as the map takes.
NodeValues evaluate_entries(const AxisMap& map, PolynomialMatrix matrix, size_t pieces, size_t width,
                            unsigned threads) {
  const size_t rows = matrix.front().size();
  NodeValues values(matrix.size() * pieces);
  run_parallel(threads, matrix.size(), [&](Tasks& tasks) {
    const auto evaluate = start_map(map, rows, width);
    while (const auto k = tasks.next()) {
      const Column column = std::move(matrix[*k]);
      for (size_t piece = 0; piece < pieces; ++piece) {
        ElementList coefficients(map.inputs * rows * width);
        for (size_t i = 0; i < rows; ++i) {
          checkpoint(map.inputs);
          const UnivariatePolynomial part = column[i].slice(piece * map.inputs, map.inputs);
          copy_rows(&coefficients[i * width], rows * width, part.words().data(), width, part.size(), width);
        }
        values[*k * pieces + piece] = evaluate(std::move(coefficients));
      }
    }
  });
  return values;
}

DenseMatrix matrix_at(const NodeValues& values, size_t node, size_t rows, size_t width) {
  DenseMatrix matrix{rows, values.size(), ElementList(rows * values.size() * width)};
  for (size_t k = 0; k < matrix.columns; ++k) {
    checkpoint(rows);
    copy_rows(&matrix.cells[k * width], matrix.columns * width, &values[k][node * rows * width], width, rows, width);
  }
  return matrix;
}

NodeValues multiply_at_nodes(const Arithmetic& field, const NodeValues& z, const NodeValues& v, size_t nodes,
                             const Sizes& sizes, unsigned threads) {
  const size_t width = field.width();
  NodeValues w(sizes.columns);
  for (ElementList& column : w) {
    checkpoint(nodes * sizes.rows);
    column.resize(nodes * sizes.rows * width);
  }
  run_parallel(threads, nodes, [&](Tasks& tasks) {
    while (const auto node = tasks.next()) {
      const DenseMatrix product = strassen_product(field, matrix_at(z, *node, sizes.rows, width),
                                                   matrix_at(v, *node, sizes.inner, width), sizes.levels);
      for (size_t k = 0; k < w.size(); ++k) {
        copy_rows(&w[k][*node * sizes.rows * width], width, &product.cells[k * width], w.size() * width, sizes.rows,
                  width);
      }
    }
  });
  return w;
}

/// The products of neighbouring pieces overlap, and are added.
PolynomialMatrix interpolate_entries(const Arithmetic& field, const AxisMap& map, NodeValues values, const Sizes& sizes,
                                     unsigned threads) {
  const size_t width = field.width();
  const size_t row = sizes.rows * width;
  const size_t length = (sizes.pieces - 1) * sizes.piece + sizes.product_length();
  PolynomialMatrix matrix(sizes.blocks);
  run_parallel(threads, sizes.blocks, [&](Tasks& tasks) {
    const auto interpolate = start_map(map, sizes.rows, width);
    while (const auto k = tasks.next()) {
      ElementList sums = interpolate(std::move(values[*k * sizes.pieces]));
      sums.resize(length * row);
      for (size_t piece = 1; piece < sizes.pieces; ++piece) {
        const ElementList part = interpolate(std::move(values[*k * sizes.pieces + piece]));
        Word* place = &sums[piece * sizes.piece * row];
        field.add(place, place, part.data(), sizes.product_length() * sizes.rows);
      }
      for (size_t i = 0; i < sizes.rows; ++i) {
        checkpoint(length);
        ElementList coefficients(length * width);
        copy_rows(coefficients.data(), width, &sums[i * width], row, length, width);
        matrix[*k].emplace_back(width, std::move(coefficients));
      }
    }
  });
  return matrix;
}

}  // namespace

bool has_fourier_nodes(const Arithmetic& field, size_t length) {
  return length > 2 && field.transform_cost(std::bit_ceil(length), 1).has_values;
}

PolynomialMatrix multiply_matrices(const SharedArithmetic& field, PolynomialMatrix z, PolynomialMatrix v,
                                   const Sizes& sizes, unsigned threads) {
  const Phase phase("transforms");
  const size_t width = field->width();
  const size_t length = sizes.product_length();
  const bool is_fourier = has_fourier_nodes(*field, length);
  const ElementList nodes = is_fourier ? roots_of_unity(*field, std::bit_ceil(length)) : first_elements(*field, length);
  // A transform's lanes must suit one call, which has one column. The other methods are chosen for all the calls.
  const auto job = [&](size_t rows, size_t columns) -> AxisJob {
    if (is_fourier) return {.fibres = static_cast<double>(rows), .method = AxisMethod::fourier};
    return {.fibres = static_cast<double>(rows) * columns};
  };

  NodeValues w;
  {
    const NodeValues z_values =
        evaluate_entries(plan_evaluation(field, nodes, sizes.length, job(sizes.rows, sizes.inner)).make(), std::move(z),
                         1, width, threads);
    const NodeValues v_values =
        evaluate_entries(plan_evaluation(field, nodes, sizes.piece, job(sizes.inner, sizes.columns)).make(),
                         std::move(v), sizes.pieces, width, threads);
    w = multiply_at_nodes(*field, z_values, v_values, nodes.size() / width, sizes, threads);
  }
  const AxisMap interpolation = plan_interpolation(field, nodes, job(sizes.rows, sizes.columns)).make();
  return interpolate_entries(*field, interpolation, std::move(w), sizes, threads);
}

}  // namespace mpeval::nusken_ziegler_paper
